import { type SQL, sql } from "drizzle-orm";
import { teams } from "./tables.ts";

/** A name in which nothing can be seen is stored as no name. */
export function storedTeamName(name: string | undefined): string | undefined {
  return name && (/[^\s\p{Cc}\p{Default_Ignorable_Code_Point}\u2800]/u.test(name) ? name : "");
}

/** What the row of `teams` in scope is called. Some APIs have no names, so it may have been given none. */
export const teamNameSql: SQL<string> = sql`${sql`iif(${teams.name} = '',
  'Team ' || upper(substr(${teams.id}, -4)), ${teams.name})`}`;

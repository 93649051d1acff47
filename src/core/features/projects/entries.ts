import { eq, ne, type SQL, sql } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import { hasStarted } from "../../model/events/event.ts";
import type { EventRow } from "../../model/events/tables.ts";
import { isComingSql } from "../../model/registrations/seats.ts";
import { projects } from "./tables.ts";

/** `from ... where ...` of the members of the project's team who are attending, as `member`. */
const attendingMembers: SQL = sql`from registrations as member
  where member.team_id = projects.team_id and member.deleted_at is null
    and member.withdrawn_at is null and ${isComingSql("member")}`;

/**
 * Whether the row of `projects` in scope is in the contest. Team sizes decide only who may enter:
 * once it has a title, it stays in while any of its makers attends.
 */
export function takesPart({ event, now }: { event: EventRow; now: number }): SQL {
  const isUntitled = sql`${projects.title} = ''`;
  const isLegal = hasStarted(event, now)
    ? sql`(select iif(${isUntitled}, count(*) between ${event.minTeamSize} and ${event.maxTeamSize},
        count(*) > 0) ${attendingMembers})`
    : sql`0`;
  return allOf(
    eq(projects.eventId, event.id),
    sql`not ${projects.excluded}`,
    sql`(${projects.importKey} is not null or ${isLegal})`,
  );
}

/** It takes part, and its team has given it a title. Only these are seated and judged. */
export function isEntered(ctx: { event: EventRow; now: number }): SQL {
  return allOf(ne(projects.title, ""), takesPart(ctx));
}

/** A query for `account_id` of everyone who made the project in scope. */
export const makersOfProject: SQL = sql`select member.account_id as account_id ${attendingMembers}
  union select value from json_each(projects.maker_ids)`;

import { eq, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { parsedJson } from "../../../platform/sql.ts";
import { instant } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import { shownVersion } from "../../kernel/versions.ts";
import type { Read } from "../../model/registrations/lookup.ts";
import { cameTo, holderCame } from "../../model/registrations/ownership.ts";
import { teamNameSql, teams } from "../teams/tables.ts";
import { makersOfProject } from "./entries.ts";
import { projects } from "./tables.ts";

export const projectViewSchema = z
  .object({
    id: idSchema,
    title: z.string().describe("Empty until the team has entered something."),
    description: z.string(),
    url: z.string(),
    videoUrl: z.string(),
    tracks: z.array(z.string()),
    tableNumber: z.int().nullable(),
    excluded: z.boolean(),
    editedAt: instant.nullable(),
    version: shownVersion,
    teamId: idSchema.nullable(),
    teamName: z.string().nullable(),
    leader: z.string().nullable().describe("The leader's username, if they have one and attend."),
    members: z.array(z.string()).describe("The usernames of those makers who have one."),
  })
  .meta({ id: "Project" });

export type ProjectView = z.output<typeof projectViewSchema>;

const nested = <Value>(subquery: SQL): SQL<Value> => sql`${subquery}`;

/** A username is the one thing about a person that is public, so it is all that a project shows. */
export const projectColumns = {
  id: projects.id,
  title: projects.title,
  description: projects.description,
  url: projects.url,
  videoUrl: projects.videoUrl,
  tracks: projects.tracks,
  tableNumber: projects.tableNumber,
  excluded: projects.excluded,
  editedAt: projects.editedAt,
  version: projects.version,
  teamId: projects.teamId,
  teamName: nested<string | null>(
    sql`(select ${teamNameSql} from ${teams} where ${eq(teams.id, projects.teamId)})`,
  ),
  // Naming a leader who is not among the makers would tell everyone that they were not admitted.
  leader: nested<string | null>(sql`(select accounts.username from teams, registrations, accounts
    where teams.id = projects.team_id and registrations.id = teams.leader_id
      and accounts.id = registrations.account_id and accounts.banned_at is null
      and accounts.id in (${makersOfProject}) and ${holderCame})`),
  members: parsedJson<string[]>(sql`(select json_group_array(username order by username)
    from accounts where accounts.id in (${makersOfProject})
      and username is not null and banned_at is null and ${cameTo(projects.eventId)})`),
};

export function selectProjects({ db }: EventContext, where: SQL): Read<ProjectView> {
  return db.select(projectColumns).from(projects).where(where);
}

import { ne, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import type { Step } from "../../../platform/batch.ts";
import { idSchema } from "../../../platform/ids.ts";
import { allOf } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import { type Erased, exportRows, type PersonalData } from "../../kernel/personal-data.ts";
import { nextVersionSql } from "../../kernel/versions.ts";
import { makersOfProject } from "./entries.ts";
import { projects } from "./tables.ts";

const makers = sql`json_each(${projects.makerIds})`;

/** A subquery of the imported projects that may name the accounts: those of their events. */
function importedAtEventsOf(accountIds: SQL): SQL {
  const theirEvents = sql`(select event_id from registrations where account_id in ${accountIds}
    union select events.id from role_bindings cross join events
      where account_id in ${accountIds} and events.id = coalesce(event_id, events.id))`;
  // It reads only the index of imported projects, and for someone with no event not even that.
  return sql`select id from (select 1 from ${theirEvents} limit 1) cross join projects
    where import_key > '' and +event_id in ${theirEvents}`;
}

/** The first condition has indexes, and leaves few projects for the second. */
function madeBy(accountId: string): SQL {
  return sql`${projects.id} in (
      select own.id from registrations as member cross join projects as own using (team_id)
        where member.account_id = ${accountId}
      union ${importedAtEventsOf(sql`(${accountId})`)})
    and ${accountId} in (${makersOfProject})`;
}

/**
 * Takes the text out of each project that they made, or whose team they were ever in, if it has no
 * other maker. The row stays, since judgements and a published leaderboard refer to it. An event
 * whose time has run out keeps its projects.
 */
function blankOrphansStep({ db }: Context, { accountIds, eventIds }: Erased): Step {
  const ofTheirTeams = sql`select own.id from registrations as member
    cross join registration_history as past on past.registration_id = member.id
    cross join projects as own on own.team_id = past.snapshot ->> 'teamId'
    where member.account_id in ${accountIds}`;
  const namingThem = sql`${importedAtEventsOf(accountIds)}
    and exists (select 1 from ${makers} where value in ${accountIds})`;
  const isImported = sql`${projects.importKey} is not null`;
  return db
    .update(projects)
    .set({
      title: sql`iif(${projects.title} = '', '', 'Erased project')`,
      description: "",
      url: "",
      videoUrl: "",
      // The key is the project's address or title. With no team, only `excluded` ends its judging.
      importKey: sql`iif(${isImported}, 'erased ' || ${projects.id}, null)`,
      excluded: sql`${projects.excluded} or ${isImported}`,
      version: nextVersionSql(projects),
    })
    .where(
      sql`${projects.id} in (${ofTheirTeams} union ${namingThem})
        and ${projects.eventId} not in ${eventIds}
        and not exists (select 1 from (${makersOfProject}) where account_id not in ${accountIds})`,
    );
}

export const projectData: PersonalData = {
  erase: (ctx, erased) => [
    blankOrphansStep(ctx, erased),
    ctx.db
      .update(projects)
      .set({
        makerIds: sql`(select json_group_array(value) from ${makers} where value not in ${erased.accountIds})`,
      })
      .where(sql`${projects.id} in (${importedAtEventsOf(erased.accountIds)})
        and exists (select 1 from ${makers} where value in ${erased.accountIds})`),
  ],
  // It finds their events through roles, which `access` deletes.
  order: "first",
  export: {
    projects: exportRows(
      projects,
      { id: idSchema, eventId: idSchema, title: z.string() },
      ({ db }, { accountId, isInReach }) =>
        db
          .select({ id: projects.id, eventId: projects.eventId, title: projects.title })
          .from(projects)
          .where(allOf(ne(projects.title, ""), madeBy(accountId), isInReach(projects.eventId))),
    ),
  },
};

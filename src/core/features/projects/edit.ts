import { count, eq, isNull, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, onViolation, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found, invalidField } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import { throttleChangeStep } from "../../kernel/throttle/changes.ts";
import { nextVersionSql, seenVersion, versionMustBeStep } from "../../kernel/versions.ts";
import { hasEnded } from "../../model/events/event.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { announceProjectsStep } from "../../model/notify/webhooks.ts";
import { requireOwn } from "../../model/registrations/lookup.ts";
import { teamRefusals } from "../teams/refusals.ts";
import { teams } from "../teams/tables.ts";
import { isEntered, takesPart } from "./entries.ts";
import { ownTeamId } from "./read.ts";
import { projectRefusals } from "./refusals.ts";
import { projectSettings } from "./settings.ts";
import { projects } from "./tables.ts";
import { type ProjectView, selectProjects } from "./view.ts";

// Free text passes, as in "ask us for the code", but no scheme that a browser would run.
export const projectLink = z
  .string()
  .trim()
  .max(2000)
  .refine(
    (text) => /^https?:$/.test(URL.parse(text)?.protocol ?? "https:"),
    "A link must start with http:// or https://.",
  );

export const projectFieldsSchema = z
  .strictObject({
    title: z.string().trim().max(200),
    description: z.string().max(20_000),
    url: projectLink,
    videoUrl: projectLink,
    tracks: z.array(z.string()).max(100).describe("From the event's `prizeTracks`."),
    version: seenVersion,
  })
  .partial();

export const staffProjectFieldsSchema = projectFieldsSchema.extend({
  tableNumber: z.int().min(1).max(100_000).nullable().optional(),
  excluded: z.boolean().optional().describe("Takes it out of judging and the standings."),
});

/** A project may keep a track that the event has removed, since that may yet come back. */
function tracksMustExistStep({ event }: EventContext, isIt: SQL, tracks: readonly string[]): Step {
  const unknown = tracks.filter((track) => !projectSettings.of(event).prizeTracks.includes(track));
  return [...new Set(unknown)].map((track) =>
    guard(
      anyRow(projects, isIt, sql`${track} in (select value from json_each(${projects.tracks}))`),
      invalidField("tracks", `This event has no track "${track}".`),
    ),
  );
}

function editStep(
  ctx: EventContext,
  isIt: SQL,
  { version, ...changes }: z.output<typeof staffProjectFieldsSchema>,
): Step {
  return [
    versionMustBeStep(projects, isIt, version),
    tracksMustExistStep(ctx, isIt, changes.tracks ?? []),
    ctx.db
      .update(projects)
      .set({ ...changes, editedAt: ctx.now, version: nextVersionSql(projects) })
      .where(isIt),
  ];
}

export async function updateOwnProject(
  ctx: EventContext,
  changes: z.output<typeof projectFieldsSchema>,
): Promise<ProjectView> {
  authorize(ctx, self("projects:write"));
  const teamId = ownTeamId(ctx);
  if (hasEnded(ctx.event, ctx.now)) throw projectRefusals.event_ended();
  const isOwn = eq(projects.teamId, teamId);
  const leads = anyRow(teams, eq(teams.id, teamId), eq(teams.leaderId, requireOwn(ctx, HACKER).id));

  const [, , , [project]] = await ctx.db.batch([
    guard(leads, teamRefusals.not_team_leader()),
    guard(anyRow(projects, isOwn, takesPart(ctx)), projectRefusals.not_taking_part()),
    editStep(ctx, isOwn, changes),
    selectProjects(ctx, isOwn),
    announceProjectsStep(ctx, isOwn),
    throttleChangeStep(ctx),
  ]);
  return found(project, projectRefusals.project_not_found);
}

export async function updateProject(
  ctx: EventContext,
  id: string,
  changes: z.output<typeof staffProjectFieldsSchema>,
): Promise<ProjectView> {
  authorize(ctx, all("projects:write"));
  const isIt = allOf(eq(projects.id, id), eq(projects.eventId, ctx.event.id));
  const fields = Object.keys(changes).filter((key) => key !== "version");
  const [, , , [project]] = await ctx.db.batch([
    guard(anyRow(projects, isIt), projectRefusals.project_not_found()),
    onViolation("projects.table_number", projectRefusals.table_number_taken()),
    editStep(ctx, isIt, changes),
    selectProjects(ctx, isIt),
    announceProjectsStep(ctx, isIt),
    auditStep(ctx, "project.updated", { target: id, details: { fields } }),
  ]);
  return found(project, projectRefusals.project_not_found);
}

function unseated(ctx: EventContext): SQL {
  return allOf(isEntered(ctx), isNull(projects.tableNumber));
}

/** Gives the next free numbers to entered projects that have none. Nobody is moved. */
export function numberTablesStep(ctx: EventContext): Step {
  const highest = sql`(select coalesce(max(table_number), 0) from projects where event_id = ${ctx.event.id})`;
  const seating = sql`update ${projects} set table_number = seated.number, version = version + 1
    from (select id, ${highest} + row_number() over (order by id) as number
      from ${projects} where ${unseated(ctx)}) as seated
    where seated.id = projects.id`;
  return [announceProjectsStep(ctx, unseated(ctx)), seating];
}

export async function assignTables(
  ctx: EventContext,
  { dryRun }: { dryRun: boolean },
): Promise<{ assigned: number }> {
  authorize(ctx, all("projects:write"));
  const [[counted]] = await ctx.db.batch([
    ctx.db.select({ assigned: count() }).from(projects).where(unseated(ctx)),
    !dryRun && [numberTablesStep(ctx), auditStep(ctx, "tables.assigned")],
  ]);
  return counted ?? { assigned: 0 };
}

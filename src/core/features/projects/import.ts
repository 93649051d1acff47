import { eq, isNotNull, isNull, or, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import type { Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow, inList, insertSelect, jsonPatch } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { inPieces } from "../../kernel/pieces.ts";
import { parseInput } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { openTable } from "../../kernel/tabular/read.ts";
import type { TableOptions } from "../../kernel/tabular/table.ts";
import { nextVersionSql } from "../../kernel/versions.ts";
import { events } from "../../model/events/tables.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { announceProjectsStep } from "../../model/notify/webhooks.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { roleBindings } from "../access/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { readDevpost, type SkippedRow, type Submission } from "./devpost.ts";
import { numberTablesStep } from "./edit.ts";
import { projectSettings } from "./settings.ts";
import { projects } from "./tables.ts";

type Project = typeof projects.$inferSelect;

const IMPORTED = [
  "importKey",
  "title",
  "description",
  "url",
  "videoUrl",
  "tracks",
  "makerIds",
] as const;

/** A description is at most 20,000 characters of six bytes in JSON, and a D1 parameter 2 MB. */
const PROJECTS_PER_STATEMENT = 12;

interface Planned extends Pick<Project, "id" | "teamId" | (typeof IMPORTED)[number]> {
  line: number;
  outcome: "created" | "updated" | "unchanged";
}

export interface ProjectImport {
  dryRun: boolean;
  created: number;
  updated: number;
  unchanged: number;
  newTracks: string[];
  projects: Pick<Planned, "line" | "title" | "tracks" | "teamId" | "outcome">[];
  skipped: SkippedRow[];
}

/** A submission is the project imported under its key, or else that of a maker's team, or else new. */
async function plan(ctx: EventContext, submissions: readonly Submission[]): Promise<Planned[]> {
  const { db, event, now } = ctx;
  const named = submissions.flatMap(({ emails }) => emails);
  // A judge need not have applied, and must still be kept from their own project.
  const holdsRole = anyRow(
    roleBindings,
    eq(roleBindings.accountId, accounts.id),
    or(eq(roleBindings.eventId, event.id), isNull(roleBindings.eventId)),
  );
  const [existing, people] = await db.batch([
    db.select().from(projects).where(eq(projects.eventId, event.id)),
    db
      .select({ id: accounts.id, email: accounts.email, teamId: registrations.teamId })
      .from(accounts)
      .leftJoin(
        registrations,
        allOf(
          eq(registrations.accountId, accounts.id),
          eq(registrations.eventId, event.id),
          eq(registrations.kind, HACKER),
          isNull(registrations.deletedAt),
        ),
      )
      .where(allOf(inList(accounts.email, named), or(isNotNull(registrations.id), holdsRole))),
  ]);
  const byEmail = new Map(people.map((person) => [person.email, person]));
  const byKey = new Map(existing.map((project) => [project.importKey, project]));
  const unclaimed = new Map(existing.filter((p) => p.importKey === null).map((p) => [p.teamId, p]));

  return submissions.map(({ key, emails, ...content }) => {
    const makers = emails.flatMap((email) => byEmail.get(email) ?? []);
    const target =
      byKey.get(key) ?? makers.map(({ teamId }) => unclaimed.get(teamId)).find(Boolean);
    if (target) unclaimed.delete(target.teamId);
    // A file without addresses says nothing about the makers, so it keeps those already known.
    const makerIds =
      emails.length > 0 ? [...new Set(makers.map(({ id }) => id))] : (target?.makerIds ?? []);
    const next = { ...content, importKey: key, makerIds };
    const isSame = IMPORTED.every(
      (field) => JSON.stringify(next[field]) === JSON.stringify(target?.[field]),
    );
    const outcome = isSame ? "unchanged" : target?.importKey ? "updated" : "created";
    return { ...next, id: target?.id ?? newId(now), teamId: target?.teamId ?? null, outcome };
  });
}

function upsertStep({ event, now }: EventContext, batch: readonly Planned[]): Step {
  const field = (name: string): SQL => sql.raw(`value ->> '${name}'`);
  const content = Object.fromEntries(IMPORTED.map((name) => [name, field(name)]));
  const columns = [...IMPORTED, "editedAt" as const].map((name) => projects[name].name);
  const replaced = sql.raw(columns.map((column) => `${column} = excluded.${column}`).join(", "));
  return insertSelect(
    projects,
    { ...content, id: field("id"), eventId: event.id, editedAt: now },
    sql`from json_each(${JSON.stringify(batch)}) where true
      on conflict (id) do update set ${replaced}, version = version + 1 on conflict do nothing`,
  );
}

/** Importing again updates what it finds and adds the rest. Tables and judgements stay. */
export async function importProjects(
  ctx: EventContext,
  file: Uint8Array,
  options: TableOptions & { dryRun: boolean; includeHidden: boolean },
): Promise<ProjectImport> {
  authorize(ctx, all("projects:write"));
  const { db, event } = ctx;
  const { dryRun, includeHidden } = options;
  const knownTracks = projectSettings.of(event).prizeTracks;
  const read = await readDevpost(openTable(file, options), { knownTracks, includeHidden });
  const planned = await plan(ctx, read.submissions);

  const { prizeTracks } = parseInput(z.object(projectSettings.shape), {
    prizeTracks: [...new Set([...knownTracks, ...planned.flatMap(({ tracks }) => tracks)])],
  });
  const newTracks = prizeTracks.filter((track) => !knownTracks.includes(track));
  const count = (wanted: Planned["outcome"]): number =>
    planned.filter(({ outcome }) => outcome === wanted).length;
  const counts = {
    created: count("created"),
    updated: count("updated"),
    unchanged: count("unchanged"),
  };

  const changed = planned.filter(({ outcome }) => outcome !== "unchanged");
  if (!dryRun && changed.length > 0) {
    await db.batch([
      inPieces(changed, PROJECTS_PER_STATEMENT).map((batch) => upsertStep(ctx, batch)),
      numberTablesStep(ctx),
      announceProjectsStep(
        ctx,
        inList(
          projects.id,
          changed.map(({ id }) => id),
        ),
      ),
      newTracks.length > 0 &&
        db
          .update(events)
          .set({
            settings: jsonPatch(events.settings, { prizeTracks }),
            version: nextVersionSql(events),
          })
          .where(eq(events.id, event.id)),
      auditStep(ctx, "projects.imported", { details: counts }),
    ]);
  }
  return { dryRun, ...counts, newTracks, projects: planned, skipped: read.skipped };
}

// A prize track is known by its name, so a new name has to reach all that holds the old one.

import { eq, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import type { Step } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import { placeOverrides, placings } from "../../features/leaderboard/tables.ts";
import { projectSettings } from "../../features/projects/settings.ts";
import { projects } from "../../features/projects/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { nextVersionSql } from "../../kernel/versions.ts";
import type { Effect } from "../../model/events/effects.ts";
import type { Event } from "../../model/events/event.ts";
import { announceProjectsStep } from "../../model/notify/webhooks.ts";

const track = projectSettings.shape.prizeTracks.element;

export const renamedTracksSchema = z
  .array(z.strictObject({ from: track, to: track }))
  .max(20)
  .describe("Which of the new `settings.prizeTracks` are old ones under another name.");

export type Renames = z.output<typeof renamedTracksSchema>;

const isIn = (name: string): SQL =>
  sql`${name} in (select value from json_each(${projects.tracks}))`;

function tracksOnlyIn(one: Event, other: Event): string[] {
  const others = projectSettings.of(other).prizeTracks;
  return projectSettings.of(one).prizeTracks.filter((name) => !others.includes(name));
}

export function renameTracksStep(ctx: EventContext, after: Event, renames: Renames): Step {
  const { db, event } = ctx;
  const [gone, added] = [new Set(tracksOnlyIn(event, after)), new Set(tracksOnlyIn(after, event))];
  if (!renames.every(({ from, to }) => gone.delete(from) && added.delete(to))) {
    throw invalidField(
      "renamedTracks",
      "Each must lead from a track that goes to one that is new.",
    );
  }
  const atEvent = eq(projects.eventId, event.id);
  const ownProjects = sql`(select ${projects.id} from ${projects} where ${atEvent})`;
  return renames.map(({ from, to }) => [
    // A removed track may have had the new name, and what it left must not join the renamed one.
    db
      .update(projects)
      .set({
        tracks: sql`(select json_group_array(iif(value = ${from}, ${to}, value))
          from json_each(${projects.tracks}) where value <> ${to})`,
        version: nextVersionSql(projects),
      })
      .where(allOf(atEvent, sql`(${isIn(from)} or ${isIn(to)})`)),
    announceProjectsStep(ctx, allOf(atEvent, isIn(to))),
    [placeOverrides, placings].map((table) => {
      const named = (name: string): SQL =>
        allOf(eq(table.track, name), sql`${table.projectId} in ${ownProjects}`);
      return [
        db.delete(table).where(named(to)),
        db.update(table).set({ track: to }).where(named(from)),
      ];
    }),
  ]);
}

export function forecastTracks({ event }: EventContext, after: Event, renames: Renames): Effect[] {
  return tracksOnlyIn(event, after).map((name) => {
    const to = renames.find(({ from }) => from === name)?.to;
    return {
      code: to ? "track_renamed" : "track_removed",
      message: to
        ? `The track “${name}” is renamed “${to}”, and keeps its projects and standings.`
        : `The track “${name}” and its standings go. Adding it again brings them back.`,
      on: ["projects", isIn(name)],
    };
  });
}

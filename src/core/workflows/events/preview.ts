// The dry run of a change to an event: who it would affect, and how.

import { eq, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { rows } from "../../../platform/batch.ts";
import { dryRunBatch } from "../../../platform/dry-run.ts";
import { allOf, inList } from "../../../platform/sql.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { projects } from "../../features/projects/tables.ts";
import { memberNameSql } from "../../features/teams/read.ts";
import { teamNameSql, teams } from "../../features/teams/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { MANIFESTS } from "../../manifests.ts";
import type { Effect, Forecast } from "../../model/events/effects.ts";
import { changedBy, type Event } from "../../model/events/event.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { ownIds } from "../../model/registrations/ownership.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { type EventUpdate, updateEventStep } from "./manage.ts";
import { forecastSlugUnchecked } from "./slugs.ts";
import { forecastTracks } from "./tracks.ts";

const NAMES_SHOWN = 10;

export const consequenceSchema = z
  .object({
    code: z.string(),
    message: z.string(),
    affected: z
      .object({
        unit: z.enum(["people", "teams", "projects"]),
        count: z.int(),
        names: z.array(z.string()).describe(`Up to ${NAMES_SHOWN} of them.`),
      })
      .optional()
      .describe("Absent where it is about nobody in particular, or you may not read about them."),
  })
  .meta({ id: "EventConsequence" });

type Consequence = z.output<typeof consequenceSchema>;

const forecastListing: Forecast = ({ event }, after) => [
  !event.hidden &&
    after.hidden && {
      code: "event_hidden",
      message: "Applicants can no longer open the event, their application or their ticket.",
      on: ["people", sql`1`],
    },
  event.hidden && !after.hidden && { code: "event_shown", message: "Anyone can see the event." },
  !event.current &&
    after.current && {
      code: "event_made_current",
      message: "The front page, and every site or bot that names no event, switches to it.",
    },
];

/** Selects a `name` for each one affected, or gives nothing if the caller may not read about them. */
function selectAffected(ctx: EventContext, [unit, where]: NonNullable<Effect["on"]>): SQL | false {
  const { event } = ctx;
  switch (unit) {
    case "people": {
      const name = sql`(select coalesce(nullif(${memberNameSql}, ''), ${accounts.email})
        from ${accounts} where ${accounts.id} = ${registrations.accountId})`;
      // Being named could tell staff who applied their own decision or place.
      const isOwn = inList(registrations.id, ownIds(ctx));
      return (
        can(ctx, all("registrations:read")) &&
        can(ctx, all("decisions:read")) &&
        sql`select iif(${isOwn}, null, ${name}) as name from ${registrations}
          where ${allOf(inEvent(event), where)}`
      );
    }
    case "teams":
      return (
        can(ctx, all("teams:read")) &&
        sql`select ${teamNameSql} as name from ${teams}
          where ${allOf(eq(teams.eventId, event.id), where)}`
      );
    case "projects":
      return (
        can(ctx, all("projects:read")) &&
        sql`select nullif(${projects.title}, '') as name from ${projects}
          where ${allOf(eq(projects.eventId, event.id), where)}`
      );
  }
}

/** Changes nothing, and is refused wherever the change itself would be. */
export async function previewEventChange(
  ctx: EventContext,
  update: EventUpdate,
): Promise<{ event: Event; consequences: Consequence[] }> {
  await dryRunBatch(ctx, updateEventStep(ctx, update));
  const { version, renamedTracks = [], ...changes } = update;
  const event = changedBy(ctx.event, changes);
  const effects = [
    ...forecastListing(ctx, event),
    ...(await forecastSlugUnchecked(ctx, event)),
    ...MANIFESTS.flatMap(({ forecastEventChange }) => forecastEventChange?.(ctx, event) ?? []),
    ...forecastTracks(ctx, event, renamedTracks),
  ].filter((effect) => effect !== false);

  const samples = await ctx.db.batch(
    effects.map(({ on }) => {
      const affected = on && selectAffected(ctx, on);
      return (
        affected &&
        rows<{ name: string | null; count: number }>(sql`select name, count(*) over () as count
          from (${affected}) order by name nulls last limit ${NAMES_SHOWN}`)
      );
    }),
  );
  const consequences = effects.flatMap(({ code, message, on }, index): Consequence[] => {
    const sample = samples[index];
    if (!on || !sample) return [{ code, message }];
    const [first] = sample;
    const names = sample.flatMap(({ name }) => name ?? []);
    return first ? [{ code, message, affected: { unit: on[0], count: first.count, names } }] : [];
  });
  return { event, consequences };
}

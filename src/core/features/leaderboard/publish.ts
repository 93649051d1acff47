import { asc, eq, gte, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf, insertSelect } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { Counted, Slice } from "../../kernel/paging.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { sharedRead } from "../../kernel/throttle/shared-reads.ts";
import { makersOfProject } from "../projects/entries.ts";
import { projects } from "../projects/tables.ts";
import { leaderboardRefusals } from "./refusals.ts";
import { leaderboardSettings } from "./settings.ts";
import {
  checkTrack,
  computeStandings,
  entryColumns,
  type RankedProject,
  type Standing,
} from "./standings.ts";
import { awards, leaderboards, OVERALL, placings } from "./tables.ts";

function pointsFor({ event }: EventContext, { place, project }: Standing): number {
  const { pointsByPlace, pointsForEntering } = leaderboardSettings.of(event);
  const forPlace = place === null ? undefined : pointsByPlace[place - 1];
  return forPlace ?? (project.title === "" ? 0 : pointsForEntering);
}

function takeDownStep({ db, event }: EventContext): Step {
  return [leaderboards, placings, awards].map((table) =>
    db.delete(table).where(eq(table.eventId, event.id)),
  );
}

/** Someone who made two projects gets the points of the better one. */
function awardMakersStep({ event }: EventContext): Step {
  return insertSelect(
    awards,
    {
      accountId: sql`accounts.id`,
      eventId: event.id,
      place: sql`min(placings.place)`,
      points: sql`max(placings.points)`,
    },
    sql`from ${placings} cross join ${projects} cross join accounts
      where placings.event_id = ${event.id} and placings.track = ${OVERALL}
        and projects.id = placings.project_id and accounts.id in (${makersOfProject})
      group by accounts.id`,
  );
}

/** A statement for each ranking, since all of them could outgrow one parameter. */
function recordPlacingsStep(
  ctx: EventContext,
  track: string,
  standings: readonly Standing[],
): Step {
  const lines = standings.map((standing) => ({
    projectId: standing.project.id,
    place: standing.place,
    points: track === OVERALL ? pointsFor(ctx, standing) : 0,
  }));
  return insertSelect(
    placings,
    {
      eventId: ctx.event.id,
      track,
      line: sql`key`,
      projectId: sql`value ->> 'projectId'`,
      place: sql`value ->> 'place'`,
      points: sql`value ->> 'points'`,
    },
    sql`from json_each(${JSON.stringify(lines)})`,
  );
}

/** Replaces the published leaderboard, and the points that it gave, with the standings after `first`. */
export async function publishLeaderboardStep(ctx: EventContext, first?: Step): Promise<Step> {
  const { rankings } = await computeStandings(ctx, first);
  const { db, event, now } = ctx;
  return [
    takeDownStep(ctx),
    db.insert(leaderboards).values({ eventId: event.id, publishedAt: now }),
    [...rankings].map(([track, standings]) => recordPlacingsStep(ctx, track, standings)),
    awardMakersStep(ctx),
    auditStep(ctx, "leaderboard.published"),
  ];
}

export async function publishLeaderboard(
  ctx: EventContext,
  first?: Step,
): Promise<{ publishedAt: number }> {
  await ctx.db.batch([await publishLeaderboardStep(ctx, first)]);
  return { publishedAt: ctx.now };
}

export function unpublishLeaderboardStep(ctx: EventContext): Step {
  authorize(ctx, all("judging:manage"));
  return [takeDownStep(ctx), auditStep(ctx, "leaderboard.unpublished")];
}

export async function unpublishLeaderboard(ctx: EventContext): Promise<void> {
  await ctx.db.batch([unpublishLeaderboardStep(ctx)]);
}

export interface Placing {
  project: RankedProject;
  place: number | null;
  points: number;
}

export async function readLeaderboard(
  ctx: EventContext,
  track: string | undefined = OVERALL,
  slice: Slice,
): Promise<Counted<Placing>> {
  checkTrack(ctx, track);
  const { db, event } = ctx;
  const inRanking = allOf(eq(placings.eventId, event.id), eq(placings.track, track));
  const [[board], items, counted] = await sharedRead(ctx, [
    db.select().from(leaderboards).where(eq(leaderboards.eventId, event.id)),
    db
      .select({ project: entryColumns, place: placings.place, points: placings.points })
      .from(placings)
      .innerJoin(projects, eq(projects.id, placings.projectId))
      .where(allOf(inRanking, gte(placings.line, slice.offset)))
      .orderBy(asc(placings.line))
      .limit(slice.limit),
    slice.withTotal && db.select({ total: sql<number>`count(*)` }).from(placings).where(inRanking),
  ]);
  found(board, leaderboardRefusals.leaderboard_not_published);
  return { items, total: counted?.[0]?.total };
}

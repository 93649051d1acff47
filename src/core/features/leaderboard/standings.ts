import { asc, eq, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { parsedJson } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { fitBradleyTerry } from "../judging/bradley-terry.ts";
import { comparisons } from "../judging/tables.ts";
import { takesPart } from "../projects/entries.ts";
import { projectSettings } from "../projects/settings.ts";
import { projects } from "../projects/tables.ts";
import { type ProjectView, projectColumns } from "../projects/view.ts";
import { assignPlaces } from "./places.ts";
import { leaderboards, OVERALL } from "./tables.ts";

/** A project as a leaderboard shows it. */
export type RankedProject = Pick<
  ProjectView,
  "id" | "title" | "tableNumber" | "teamName" | "leader" | "members"
>;

const { id, title, tableNumber, teamName, leader, members } = projectColumns;

export const entryColumns = { id, title, tableNumber, teamName, leader, members };

export interface Standing {
  project: RankedProject;
  place: number | null;
  overridden: boolean;
  strength: number | null;
  timesSeen: number;
  wins: number;
  losses: number;
}

export interface Standings {
  /** By track, with `OVERALL` first. */
  rankings: Map<string, Standing[]>;
  publishedAt: number | null;
}

export function checkTrack({ event }: EventContext, track: string): void {
  if (track !== OVERALL && !projectSettings.of(event).prizeTracks.includes(track)) {
    throw invalidField("track", `This event has no track "${track}".`);
  }
}

/** Every ranking as it would be published now, from one round trip that commits `first` too. */
export async function computeStandings(ctx: EventContext, first: Step = []): Promise<Standings> {
  authorize(ctx, all("judging:manage"));
  const { db, event } = ctx;
  const [, entered, made, [board]] = await db.batch([
    first,
    db
      .select({
        project: entryColumns,
        tracks: projects.tracks,
        timesSeen: sql<number>`(select count(*) from visits where project_id = projects.id and outcome = 'seen')`,
        overrides: parsedJson<
          [string, number][]
        >(sql`(select json_group_array(json_array(track, place))
          from place_overrides where project_id = projects.id)`),
      })
      .from(projects)
      .where(takesPart(ctx))
      .orderBy(asc(projects.id)),
    db
      .select({ winnerId: comparisons.winnerId, loserId: comparisons.loserId })
      .from(comparisons)
      .where(eq(comparisons.eventId, event.id)),
    db.select().from(leaderboards).where(eq(leaderboards.eventId, event.id)),
  ]);

  const strengths = fitBradleyTerry(made);
  const wins = Map.groupBy(made, ({ winnerId }) => winnerId);
  const losses = Map.groupBy(made, ({ loserId }) => loserId);
  const records = entered.map((each) => ({
    ...each,
    overrides: new Map(each.overrides),
    strength: strengths.get(each.project.id) ?? null,
    wins: wins.get(each.project.id)?.length ?? 0,
    losses: losses.get(each.project.id)?.length ?? 0,
  }));

  const overall = assignPlaces(
    records.map((each) => ({
      ...each,
      merit: each.strength,
      override: each.overrides.get(OVERALL) ?? null,
    })),
  );
  // A track keeps the overall order, so an overall override carries into it.
  const within = (track: string): typeof overall =>
    assignPlaces(
      overall
        .filter(({ tracks }) => tracks.includes(track))
        .map((each) => ({
          ...each,
          merit: each.place && -each.place,
          override: each.overrides.get(track) ?? null,
        })),
    );

  const rankings = new Map<string, Standing[]>();
  for (const track of [OVERALL, ...projectSettings.of(event).prizeTracks]) {
    const ranked = track === OVERALL ? overall : within(track);
    rankings.set(
      track,
      ranked.map((each) => ({ ...each, overridden: each.override !== null })),
    );
  }
  return { rankings, publishedAt: board?.publishedAt ?? null };
}

export async function readStandings(
  ctx: EventContext,
  track = OVERALL,
): Promise<{ items: Standing[]; publishedAt: number | null }> {
  const { rankings, publishedAt } = await computeStandings(ctx);
  checkTrack(ctx, track);
  return { items: rankings.get(track) ?? [], publishedAt };
}

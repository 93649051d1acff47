import { type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { rows } from "../../../platform/batch.ts";
import { inList } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { isOwnRegistration, selectRegistrants } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { type RegistrationView, viewRegistration } from "../../model/registrations/view.ts";
import { type ScoredEvent, scoresTable, scoresWhere } from "./scores.ts";
import { reviewSettings } from "./settings.ts";

// A missing score sorts last.
const RANK_ORDER = sql`final_score desc, personal_score desc, submitted_at, id`;

/** `scoresTable` with a `rank` that counts from 1. */
export function ranksTable(event: ScoredEvent, facts?: SQL): SQL {
  return sql`(select *, row_number() over (order by ${RANK_ORDER}) as rank from ${scoresTable(event, facts)})`;
}

/** Selects the `id` of those who match, best first, but those who meet `last` after the rest. A `limit` may follow. */
export function inRankOrder(event: ScoredEvent, where: SQL, last?: SQL): SQL {
  const order = last ? sql`${last}, ${RANK_ORDER}` : RANK_ORDER;
  return sql`select id from ${scoresWhere(event, where)} order by ${order}`;
}

export interface Scores {
  personalScore: number | null;
  teamScore: number | null;
  finalScore: number | null;
}

export const scoreColumns: SQL = sql`personal_score as personalScore, team_score as teamScore,
  final_score as finalScore`;

export interface Ranked extends Scores {
  rank: number;
  registrationId: string;
  /** For a caller who may read registrations. */
  registration?: RegistrationView;
}

/** The last rank of the page before. Every list in rank order takes the same cursors. */
export function rankBefore(request: PageRequest): number {
  return readCursor(request, z.int()) ?? 0;
}

/** A page of rows that were read with `limit + 1`, less the caller's own. */
export function pageOfRanks<Row extends { rank: number; registrationId: string }>(
  ctx: EventContext,
  ranked: Row[],
  request: PageRequest,
): Page<Row> {
  const { items, nextCursor } = toPage(ranked, request, ({ rank }) => rank);
  const others = items.filter(({ registrationId }) => !isOwnRegistration(ctx, registrationId));
  return { items: others, nextCursor };
}

interface RanksRequest extends PageRequest {
  /** These two stand in for the event's settings. */
  rankBy?: typeof reviewSettings.defaults.rankBy | undefined;
  correctReviewers?: boolean | undefined;
}

export async function listRanks(ctx: EventContext, request: RanksRequest): Promise<Page<Ranked>> {
  authorize(ctx, all("reviews:read"));
  const settings = reviewSettings.of(ctx.event);
  const { rankBy = settings.rankBy, correctReviewers = settings.correctReviewers } = request;
  const event = { ...ctx.event, settings: { ...settings, rankBy, correctReviewers } };
  const [ranked] = await ctx.db.batch([
    rows<Ranked>(sql`select rank, id as registrationId, ${scoreColumns}
      from ${ranksTable(event)} where rank > ${rankBefore(request)}
      order by rank limit ${request.limit + 1}`),
  ]);
  const page = pageOfRanks(ctx, ranked, request);
  if (!can(ctx, all("registrations:read"))) return page;

  const byId = new Map(page.items.map((item) => [item.registrationId, item]));
  for (const found of await selectRegistrants(ctx, inList(registrations.id, [...byId.keys()]))) {
    (byId.get(found.id) as Ranked).registration = viewRegistration(ctx, found);
  }
  return page;
}

import { sql } from "drizzle-orm";
import { accountIdOf } from "../access/caller.ts";
import type { EventContext } from "../context.ts";
import { lookUpEvent } from "../events/lookup.ts";
import { found, Refusal } from "../refusals.ts";
import { selectOwnRegistrations } from "./lookup.ts";

const MOST_ATTEMPTS = 6;

function lostRace(error: unknown): boolean {
  return error instanceof Refusal && ["registration_changed", "form_changed"].includes(error.code);
}

async function refreshed(ctx: EventContext): Promise<EventContext> {
  const { id } = ctx.event;
  const where = lookUpEvent(ctx, { id });
  const accountId = accountIdOf(ctx.caller);
  const [eventRows, own] = await ctx.db.batch([
    where.lookup,
    accountId !== null && selectOwnRegistrations(ctx, sql`${id}`, accountId),
  ]);
  return { ...ctx, event: found(where.conclude(eventRows), "event_not_found"), own: own ?? [] };
}

/**
 * A write is judged against what was read, and its batch fails if that has changed since. The loser
 * of such a race is judged afresh, so its caller gets the answer that it would have had a moment later.
 */
export async function retryingRaces<Result>(
  ctx: EventContext,
  attempt: (ctx: EventContext) => Promise<Result>,
  attemptsLeft = MOST_ATTEMPTS,
): Promise<Result> {
  try {
    return await attempt(ctx);
  } catch (error) {
    if (!lostRace(error) || attemptsLeft === 1) throw error;
    return retryingRaces(await refreshed(ctx), attempt, attemptsLeft - 1);
  }
}

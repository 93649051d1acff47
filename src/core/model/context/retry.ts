import type { EventContext } from "../../kernel/context.ts";
import { Refusal } from "../../kernel/refusals.ts";
import { enterEvent } from "./load.ts";

const MAX_ATTEMPTS = 6;

function lostRace(error: unknown): boolean {
  return error instanceof Refusal && ["registration_changed", "form_changed"].includes(error.code);
}

/**
 * A write is validated against what was read, and its batch fails if that has changed since. This
 * reads again and repeats it, so the caller gets the answer that they would have had a moment
 * later.
 */
export async function retryingRaces<Result>(
  ctx: EventContext,
  attempt: (ctx: EventContext) => Promise<Result>,
  attemptsLeft = MAX_ATTEMPTS,
): Promise<Result> {
  try {
    return await attempt(ctx);
  } catch (error) {
    if (!lostRace(error) || attemptsLeft === 1) throw error;
    return retryingRaces(await enterEvent(ctx, ctx.event), attempt, attemptsLeft - 1);
  }
}

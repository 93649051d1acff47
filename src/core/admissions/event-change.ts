import { eq, isNull, sql } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import { allOf } from "../../platform/sql.ts";
import type { EventContext } from "../context.ts";
import type { EventFields } from "../events/fields.ts";
import { changeRegistrations } from "../registrations/change.ts";
import { registrations } from "../registrations/tables.ts";
import { inRankOrder } from "../review/ranks.ts";
import { freeExpiredSeats, isDueSeat, refillSoon, settleSeats, unclaimedSeats } from "./seats.ts";

/** A later deadline reopens expired offers in rank order while seats last. The rest keep the old. */
function keepSurplusExpired(ctx: EventContext, oldDeadlineAt: number): Step {
  const scope = eq(registrations.eventId, ctx.event.id);
  const reopened = allOf(
    scope,
    eq(registrations.holdsSeat, false),
    isNull(registrations.rsvpDeadlineAt),
    isDueSeat(ctx),
  );
  return changeRegistrations(ctx, {
    action: "expired",
    scope,
    when: sql`${registrations.id} in (
      ${inRankOrder(ctx.event, reopened)} limit -1 offset ${unclaimedSeats(ctx)})`,
    set: { rsvpDeadlineAt: oldDeadlineAt },
  }).steps;
}

/** The steps that follow the write of `changes` to the event, to keep its seats right. */
export function afterEventChange(ctx: EventContext, changes: Partial<EventFields>): Step {
  const before = ctx.event;
  const event = { ...before, ...changes, settings: { ...before.settings, ...changes.settings } };
  const after = { ...ctx, event: event as EventContext["event"] };
  const movesDeadline = event.rsvpDeadlineAt !== before.rsvpDeadlineAt;
  const movesMode = event.settings.seatTakenOn !== before.settings.seatTakenOn;
  const oldDeadlineAt = before.rsvpDeadlineAt ?? Infinity;
  return [
    movesDeadline && freeExpiredSeats(after),
    movesDeadline &&
      !movesMode &&
      oldDeadlineAt < ctx.now &&
      keepSurplusExpired(after, oldDeadlineAt),
    (movesDeadline || movesMode) && settleSeats(after, eq(registrations.eventId, before.id)),
    refillSoon(after),
  ];
}

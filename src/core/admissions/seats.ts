import { eq, isNull, lt, or, sql } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import { allOf } from "../../platform/sql.ts";
import { type EventContext, systemContext } from "../context.ts";
import { enqueue } from "../outbox/enqueue.ts";
import { changeRegistrations } from "../registrations/change.ts";
import { registrations } from "../registrations/tables.ts";

// Spelled as in the index `registrations_open_offers`, or SQLite would not use it.
const isOpenOffer = sql`holds_seat = 1 and rsvp is null and released_decision = 'accepted'`;

/**
 * Frees the seats of offers whose deadline has passed. Put it before any step that takes a seat:
 * that is what makes expiry follow the clock even when cron is late.
 */
export function freeExpiredSeats(ctx: EventContext): Step {
  const { event, now } = ctx;
  const personalPassed = lt(registrations.rsvpDeadlineAt, now);
  const generalPassed = now > (event.rsvpDeadlineAt ?? Infinity);
  const hasExpired = generalPassed
    ? or(personalPassed, isNull(registrations.rsvpDeadlineAt))
    : personalPassed;
  const scope = allOf(eq(registrations.eventId, event.id), isOpenOffer, hasExpired);
  // The seat goes last, because the index finds these rows only while they hold one.
  return [
    changeRegistrations(systemContext(ctx), { action: "expired", scope, set: {} }).steps,
    ctx.db.update(registrations).set({ holdsSeat: false }).where(scope),
  ];
}

/** Put it in any batch that may free a seat. The waitlist moves up if the event asks for that. */
export function refillSoon(ctx: EventContext): Step {
  const { event } = ctx;
  return (
    event.settings.refillWaitlist &&
    enqueue(ctx, { kind: "waitlist.refill", eventId: event.id, payload: {} })
  );
}

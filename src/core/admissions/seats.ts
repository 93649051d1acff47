// Who holds a seat follows from a registration's facts, and only this file says how.
import { eq, isNull, lt, not, or, type SQL, sql } from "drizzle-orm";
import { onViolation, type Step } from "../../platform/batch.ts";
import { allOf } from "../../platform/sql.ts";
import { type Context, type EventContext, systemContext } from "../context.ts";
import type { EventFacts } from "../events/event.ts";
import { DEFAULT_EVENT_SETTINGS } from "../events/settings.ts";
import { events, SEAT_LIMIT } from "../events/tables.ts";
import { HACKER } from "../forms/definition.ts";
import { enqueue } from "../outbox/enqueue.ts";
import { Refusal } from "../refusals.ts";
import { changeRegistrations } from "../registrations/change.ts";
import { registrations } from "../registrations/tables.ts";

const { decision, releasedDecision, rsvp, unreleasedDeadlineAt, checkedInAt } = registrations;

/** Reads the event as it is inside the batch, which may be newer than the context's copy. */
function ofEvent({ event }: EventContext, value: SQL): SQL {
  return sql`(select ${value} from ${events} where ${events.id} = ${event.id})`;
}

function seatsGoAtAcceptance(ctx: EventContext): SQL {
  const stored = sql`${events.settings} ->> '$.seatTakenOn'`;
  return ofEvent(
    ctx,
    sql`coalesce(${stored}, ${DEFAULT_EVENT_SETTINGS.seatTakenOn}) = 'acceptance'`,
  );
}

// The conditions below are about the row of `registrations` in scope, and are never null.

/** Their own RSVP deadline, or else the event's, has passed. */
export function isPastDeadline(ctx: EventContext): SQL {
  const general = ofEvent(ctx, sql`${events.rsvpDeadlineAt}`);
  return sql`ifnull(coalesce(${registrations.rsvpDeadlineAt}, ${general}) < ${ctx.now}, 0)`;
}

/** They have been told that they are accepted, whatever staff have decided since. */
export const wasOffered: SQL = sql`(${releasedDecision} is 'accepted')`;

export function hasOpenOffer(ctx: EventContext): SQL {
  return sql`(${wasOffered} and ${rsvp} is null and not ${isPastDeadline(ctx)})`;
}

/** A waiting deadline marks an offer that is being made again. */
const awaitsOffer = sql`(${decision} is 'accepted'
  and (not ${wasOffered} or ${unreleasedDeadlineAt} is not null))`;

const isComing = sql`(${checkedInAt} is not null or (${wasOffered} and ${rsvp} is 'yes'))`;

const canBeSeated = sql`(${registrations.kind} = ${HACKER}
  and ${registrations.withdrawnAt} is null and ${registrations.deletedAt} is null)`.inlineParams();

/** They are coming, or may yet say so. */
export function claimsSeat(ctx: EventContext): SQL {
  return sql`(${canBeSeated} and (${isComing} or ${awaitsOffer} or ${hasOpenOffer(ctx)}))`;
}

/** The rule that `holdsSeat` follows. */
export function isDueSeat(ctx: EventContext): SQL {
  return sql`(${claimsSeat(ctx)} and (${isComing} or ${seatsGoAtAcceptance(ctx)}))`;
}

/** How many people claim a seat. It reads all of the event's registrations. */
export function countClaims(ctx: EventContext): SQL<number> {
  return sql`(select count(*) from ${registrations}
    where ${registrations.eventId} = ${ctx.event.id} and ${claimsSeat(ctx)})`;
}

/** Stands in for a limit that is null. */
export const NO_LIMIT = 1_000_000_000;

export function seatLimit(ctx: EventContext): SQL<number> {
  return sql`coalesce(${ofEvent(ctx, sql`${events.seats}`)}, ${NO_LIMIT})`;
}

/** How many more offers can be made and all be honoured. It follows `freeExpiredSeats`. */
export function unclaimedSeats(ctx: EventContext): SQL<number> {
  const taken = ofEvent(ctx, sql`${events.seatsTaken}`);
  return sql`max(0, ${seatLimit(ctx)} - iif(${seatsGoAtAcceptance(ctx)}, ${taken}, ${countClaims(ctx)}))`;
}

/**
 * Makes the seats of the registrations in `scope` agree with their facts, or fails the batch with
 * `no_seat`. Put it after any change to a fact that the rule reads.
 */
export function settleSeats(ctx: EventContext, scope: SQL): Step {
  const isDue = isDueSeat(ctx);
  const move = (holdsSeat: boolean, when: SQL): Step =>
    ctx.db
      .update(registrations)
      .set({ holdsSeat })
      .where(allOf(scope, sql`${registrations.holdsSeat} <> ${Number(holdsSeat)}`, when));
  // The limit is checked row by row, so seats are given up before any is taken.
  return [
    onViolation(SEAT_LIMIT, new Refusal("no_seat")),
    move(false, not(isDue)),
    move(true, isDue),
  ];
}

/** `settleSeats` for a scope of at most one row, which needs no order. */
export function settleSeat(ctx: EventContext, scope: SQL): Step {
  return [
    onViolation(SEAT_LIMIT, new Refusal("no_seat")),
    sql`update ${registrations} set holds_seat = not holds_seat
      where ${scope} and holds_seat <> ${isDueSeat(ctx)}`,
  ];
}

/** Spelled as in the index `registrations_open_offers`, or SQLite would not use it. */
export const holdsSeatUnanswered: SQL = sql`holds_seat = 1 and rsvp is null and released_decision = 'accepted'`;

/**
 * Frees the seats of offers whose deadline has passed. Put it before any step that takes a seat:
 * that is what makes expiry follow the clock even when cron is late.
 */
export function freeExpiredSeats(ctx: EventContext): Step {
  const { event, now } = ctx;
  const personalPassed = lt(registrations.rsvpDeadlineAt, now);
  const generalPassed = now > (event.rsvpDeadlineAt ?? Infinity);
  const mayHaveExpired = generalPassed
    ? or(personalPassed, isNull(registrations.rsvpDeadlineAt))
    : personalPassed;
  const scope = allOf(
    eq(registrations.eventId, event.id),
    holdsSeatUnanswered,
    mayHaveExpired,
    not(claimsSeat(ctx)),
  );
  // The seat goes last, because the index finds these rows only while they hold one.
  return [
    changeRegistrations(systemContext(ctx), { action: "expired", scope, set: {} }).steps,
    ctx.db.update(registrations).set({ holdsSeat: false }).where(scope),
  ];
}

/** Put it in any batch that may free a seat. The waitlist moves up if the event asks for that. */
export function refillSoon(ctx: Context & { event: EventFacts }): Step {
  const { event } = ctx;
  return (
    event.settings.refillWaitlist &&
    enqueue(ctx, { kind: "waitlist.refill", eventId: event.id, payload: {} })
  );
}

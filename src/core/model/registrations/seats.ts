// Who holds a seat follows from a registration's facts, and only this file says how.

import { type SQL, sql } from "drizzle-orm";
import type { EventContext } from "../../kernel/context.ts";
import { events } from "../events/tables.ts";
import { HACKER } from "../forms/definition.ts";
import { seatSettings } from "./settings.ts";
import { registrations } from "./tables.ts";

const { decision, releasedDecision, rsvp, unreleasedDeadlineAt } = registrations;

/** Reads the event as it is inside the batch, which may be newer than the context's copy. */
function ofEvent({ event }: EventContext, value: SQL): SQL {
  return sql`(select ${value} from ${events} where ${events.id} = ${event.id})`;
}

function seatsGoAtAcceptance(ctx: EventContext): SQL {
  const stored = sql`${events.settings} ->> '$.seatTakenOn'`;
  return ofEvent(
    ctx,
    sql`coalesce(${stored}, ${seatSettings.defaults.seatTakenOn}) = 'acceptance'`,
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

/** Accepted and not yet told. An unreleased deadline means that an offer is being made again. */
const awaitsOffer = sql`(${decision} is 'accepted'
  and (not ${wasOffered} or ${unreleasedDeadlineAt} is not null))`;

/** They have checked in, or said yes to an offer. `row` is the query's name for `registrations`. */
export function isComingSql(row: string): SQL {
  return sql.raw(`(${row}.checked_in_at is not null
    or (${row}.released_decision is 'accepted' and ${row}.rsvp is 'yes'))`);
}

const isComing = isComingSql("registrations");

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

/** How many more offers can be made and all be honoured. Put `expireOffersStep` before it. */
export function unclaimedSeats(ctx: EventContext): SQL<number> {
  const taken = ofEvent(ctx, sql`${events.seatsTaken}`);
  return sql`max(0, ${seatLimit(ctx)} - iif(${seatsGoAtAcceptance(ctx)}, ${taken}, ${countClaims(ctx)}))`;
}

/** Spelled as in the index `registrations_open_offers`, or SQLite would not use it. */
export const holdsSeatUnanswered: SQL = sql`holds_seat = 1 and rsvp is null and released_decision = 'accepted'`;

// A deadline can be mistyped, and a waitlist offer cannot be taken back. So the seats that a changed
// deadline frees are kept from the waitlist for a while, and correcting it gives them back.

import { eq, gt, isNull, not, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import { MINUTE } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import { HACKER } from "../forms/definition.ts";
import { claimsSeat, hasOpenOffer, wasOffered } from "./seats.ts";
import { registrations } from "./tables.ts";

export const MINUTES_TO_CORRECT = 15;

export const correctableUntil = (now: number): number => now + MINUTES_TO_CORRECT * MINUTE;

/** For open `offers` that are given this deadline. One that is far enough off reserves nothing. */
export function reserveSeatsStep(
  { db, now }: EventContext,
  offers: SQL,
  deadlineAt: number | null,
): Step {
  const seatReservedUntil = correctableUntil(now);
  const endsSoon = (deadlineAt ?? Infinity) < seatReservedUntil;
  return endsSoon && db.update(registrations).set({ seatReservedUntil }).where(offers);
}

/** Goes before the write that gives `rows` a deadline of their own, or with null the event's. */
export function reserveOwnSeatsStep(
  ctx: EventContext,
  rows: SQL,
  deadlineAt: number | null | undefined,
): Step {
  if (deadlineAt === undefined) return undefined;
  const offers = allOf(rows, hasOpenOffer(ctx));
  return reserveSeatsStep(ctx, offers, deadlineAt ?? ctx.event.rsvpDeadlineAt);
}

/** How many of the free seats the waitlist may not have yet. */
export function countReservedSeats(ctx: EventContext): SQL<number> {
  const isReserved = allOf(
    eq(registrations.eventId, ctx.event.id),
    gt(registrations.seatReservedUntil, ctx.now),
    eq(registrations.kind, HACKER),
    isNull(registrations.deletedAt),
    eq(registrations.decision, "accepted"),
    isNull(registrations.rsvp),
    isNull(registrations.withdrawnAt),
    wasOffered,
    not(claimsSeat(ctx)),
  );
  return sql`(select count(*) from ${registrations} where ${isReserved})`;
}

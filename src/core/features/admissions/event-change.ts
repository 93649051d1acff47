import { eq, isNull, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { changedBy, type Event, type EventChanges } from "../../model/events/event.ts";
import { events } from "../../model/events/tables.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { correctableUntil, reserveSeatsStep } from "../../model/registrations/reserved-seats.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { isDueSeat, unclaimedSeats, wasOffered } from "../../model/registrations/seats.ts";
import { seatSettings } from "../../model/registrations/settings.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { inRankOrder } from "../review/ranks.ts";
import { isInRefillTime } from "./refill.ts";

/**
 * A later deadline reopens expired offers in rank order while seats last. The others keep the old
 * deadline.
 */
function keepSurplusExpiredStep(ctx: EventContext, oldDeadlineAt: number): Step {
  const scope = eq(registrations.eventId, ctx.event.id);
  const reopened = allOf(
    scope,
    eq(registrations.holdsSeat, false),
    isNull(registrations.rsvpDeadlineAt),
    isDueSeat(ctx),
  );
  return changeRegistrationsStep(ctx, {
    action: "expired",
    scope,
    when: sql`${registrations.id} in (
      ${inRankOrder(ctx.event, reopened)} limit -1 offset ${unclaimedSeats(ctx)})`,
    set: { rsvpDeadlineAt: oldDeadlineAt },
  });
}

/** Gives time to correct a date that would otherwise send waitlist offers at once. */
function delayRefillStep(ctx: EventContext, after: Event): Step {
  const { db, event: before, now } = ctx;
  const oldDeadlineAt = before.rsvpDeadlineAt ?? Infinity;
  const cutsOffersShort =
    oldDeadlineAt >= now && (after.rsvpDeadlineAt ?? Infinity) < oldDeadlineAt;
  const offers = allOf(
    eq(registrations.eventId, before.id),
    wasOffered,
    isNull(registrations.rsvp),
    isNull(registrations.rsvpDeadlineAt),
  );
  return [
    cutsOffersShort && reserveSeatsStep(ctx, offers, after.rsvpDeadlineAt),
    !isInRefillTime(before, now) &&
      isInRefillTime(after, now) &&
      db
        .update(events)
        .set({ refillPausedUntil: correctableUntil(now) })
        .where(eq(events.id, before.id)),
  ];
}

/** The steps that follow the write of `changes` to the event, to keep its seats right. */
export function adjustSeatsStep(ctx: EventContext, changes: EventChanges): Step {
  const before = ctx.event;
  const event = changedBy(before, changes);
  const after = { ...ctx, event };
  const movesDeadline = event.rsvpDeadlineAt !== before.rsvpDeadlineAt;
  const movesMode = seatSettings.of(event).seatTakenOn !== seatSettings.of(before).seatTakenOn;
  const oldDeadlineAt = before.rsvpDeadlineAt ?? Infinity;
  const everyone = eq(registrations.eventId, before.id);
  const reopensOffers = movesDeadline && !movesMode && oldDeadlineAt < ctx.now;
  return changeSeatsStep(
    after,
    movesDeadline || movesMode ? { many: everyone } : { nobody: true, only: "frees" },
    [delayRefillStep(ctx, event), reopensOffers && keepSurplusExpiredStep(after, oldDeadlineAt)],
  );
}

// The only writes of `holdsSeat`. They keep it in line with the rule in `seats.ts`.

import { eq, isNotNull, isNull, lt, not, or, type SQL, sql } from "drizzle-orm";
import { onViolation, type Step } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import { type Context, type EventContext, systemContext } from "../../kernel/context.ts";
import { enqueueStep } from "../../kernel/outbox/enqueue.ts";
import type { JobKind } from "../../kernel/outbox/kinds.ts";
import { events, SEAT_LIMIT } from "../events/tables.ts";
import { changeRegistrationsStep } from "./change.ts";
import { registrationRefusals } from "./refusals.ts";
import { claimsSeat, holdsSeatUnanswered, isDueSeat } from "./seats.ts";
import { seatSettings } from "./settings.ts";
import { registrations } from "./tables.ts";

export const REFILL_JOB: JobKind<object> = "waitlist.refill";

/** Frees the seats of offers whose deadline has passed, so that expiry never waits for cron. */
export function expireOffersStep(ctx: EventContext): Step {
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
    changeRegistrationsStep(systemContext(ctx), { action: "expired", scope, set: {} }),
    ctx.db.update(registrations).set({ holdsSeat: false }).where(scope),
  ];
}

function settleOneStep(ctx: EventContext, row: SQL): Step {
  return sql`update ${registrations} set holds_seat = not holds_seat
    where ${row} and holds_seat <> ${isDueSeat(ctx)}`;
}

function settleManyStep(ctx: EventContext, rows: SQL): Step {
  const isDue = isDueSeat(ctx);
  const moveStep = (holdsSeat: boolean, when: SQL): Step =>
    ctx.db
      .update(registrations)
      .set({ holdsSeat })
      .where(allOf(rows, sql`${registrations.holdsSeat} <> ${Number(holdsSeat)}`, when));
  // The limit is checked row by row, so seats are given up before any is taken.
  return [moveStep(false, not(isDue)), moveStep(true, isDue)];
}

/** The registrations whose seats a write may affect, as an indexed condition. */
type Affected = ({ one: SQL } | { many: SQL } | { nobody: true }) & {
  /** Spares a statement where the write can only take seats, or only free them. */
  only?: "takes" | "frees" | undefined;
};

/**
 * Wrap any write of a decision, RSVP, deadline, check-in, withdrawal or deletion in this. It frees
 * expired seats, makes the write, gives or takes seats to match, and has the waitlist move up.
 * Where seats run out, the batch fails with `no_seat`.
 */
export function changeSeatsStep(ctx: EventContext, affected: Affected, write: Step): Step {
  const { event } = ctx;
  const refills = affected.only !== "takes" && seatSettings.of(event).refillWaitlist;
  return [
    affected.only !== "frees" && expireOffersStep(ctx),
    write,
    !("nobody" in affected) && onViolation(SEAT_LIMIT, registrationRefusals.no_seat()),
    "one" in affected && settleOneStep(ctx, affected.one),
    "many" in affected && settleManyStep(ctx, affected.many),
    refills && enqueueStep(ctx, { kind: REFILL_JOB, eventId: event.id, payload: {} }),
  ];
}

/** `changeSeatsStep` for withdrawals at several events at once, which need no event's rule. */
export function withdrawSeatsStep(ctx: Context, rows: SQL, write: Step): Step {
  const isFreed = allOf(
    rows,
    sql`${registrations.holdsSeat}`,
    isNotNull(registrations.withdrawnAt),
  );
  return [
    write,
    enqueueStep(
      ctx,
      { kind: REFILL_JOB, eventId: events.id, payload: {} },
      sql`from ${events} where ${events.settings} ->> '$.refillWaitlist'
        and ${events.id} in (select ${registrations.eventId} from ${registrations} where ${isFreed})`,
    ),
    ctx.db.update(registrations).set({ holdsSeat: false }).where(isFreed),
  ];
}

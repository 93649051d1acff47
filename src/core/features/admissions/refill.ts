import { eq, isNull, not, or, type SQL, sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { atEvent, type Context, type EventContext } from "../../kernel/context.ts";
import { type JobHandler, tryEach } from "../../kernel/outbox/workers.ts";
import type { Event } from "../../model/events/event.ts";
import { loadEvents } from "../../model/events/lookup.ts";
import { type EventRow, events } from "../../model/events/tables.ts";
import { mailRegistrantsStep } from "../../model/notify/mail.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { countReservedSeats } from "../../model/registrations/reserved-seats.ts";
import { changeSeatsStep, expireOffersStep } from "../../model/registrations/seat-changes.ts";
import { holdsSeatUnanswered, unclaimedSeats } from "../../model/registrations/seats.ts";
import { registrationHistory, registrations } from "../../model/registrations/tables.ts";
import { inRankOrder } from "../review/ranks.ts";
import { isApplication } from "../review/rubric.ts";
import { offerDeadline } from "./release.ts";

/** The next run makes the rest. */
const OFFERS_PER_RUN = 10_000;
/** Each takes about 12 queries, and the outbox sweep shares the run. */
const EVENTS_PER_RUN = 10;

// The first line is spelled as in the index `registrations_waiting`.
const isWaiting = allOf(
  sql`decision = 'waitlisted' and released_decision = 'waitlisted'`,
  isApplication,
  isNull(registrations.checkedInAt),
);

/** They gave a seat up to wait again. They go last, or their rank would win it straight back. */
const gaveSeatUp = sql`exists (select 1 from ${registrationHistory}
  where registration_id = id and action = 'answered' and snapshot ->> 'releasedDecision' = 'waitlisted')`;

/** The row of `events` in scope wants its waitlist to move up at this time. */
function refillsAt(now: number): SQL {
  const hasPassed = (at: SQL): SQL => sql`ifnull(${at} < ${now}, 0)`;
  return allOf(
    sql`${events.settings} ->> '$.refillWaitlist'`,
    isNull(events.deletedAt),
    not(hasPassed(sql`${events.waitlistCutoffAt}`)),
    not(hasPassed(sql`${events.endsAt}`)),
    sql`ifnull(${events.refillPausedUntil} <= ${now}, 1)`,
  );
}

/** Neither the waitlist's cut-off nor the event's end has passed. */
export function isInRefillTime({ waitlistCutoffAt, endsAt }: EventRow, now: number): boolean {
  return now <= Math.min(waitlistCutoffAt ?? Infinity, endsAt ?? Infinity);
}

/** Selects the `id` of those who would get the next `room` offers. */
export function selectNextInLine(event: Event, room: SQL): SQL {
  const waiting = allOf(eq(registrations.eventId, event.id), isWaiting);
  return sql`${inRankOrder(event, waiting, gaveSeatUp)} limit ${room}`;
}

async function refill(ctx: EventContext): Promise<void> {
  const { db, event, now } = ctx;
  const isWanted = anyRow(events, eq(events.id, event.id), refillsAt(now));
  const free = sql`max(0, ${unclaimedSeats(ctx)} - ${countReservedSeats(ctx)})`;
  const room = sql`iif(${isWanted}, min(${free}, ${OFFERS_PER_RUN}), 0)`;
  const [, next] = await db.batch([
    expireOffersStep(ctx),
    rows<{ id: string }>(selectNextInLine(event, room)),
  ]);
  if (next.length === 0) return;

  // The ids only save the write from scanning the event. It checks them and the free seats again,
  // so two runs that found the same people offer nothing twice.
  const ids = next.map(({ id }) => id);
  const change = changeRegistrationsStep(ctx, {
    action: "promoted",
    scope: inList(registrations.id, ids),
    when: sql`${registrations.id} in (
      select ${registrations.id} from json_each(${JSON.stringify(ids)}) as named
      cross join ${registrations} on ${registrations.id} = named.value
      where ${isWaiting} order by named.key limit ${room})`,
    set: {
      decision: "accepted",
      releasedDecision: "accepted",
      releasedAt: now,
      rsvpDeadlineAt: offerDeadline(ctx),
      rsvp: null,
      rsvpAt: null,
    },
  });
  await db.batch([
    changeSeatsStep(ctx, { many: change.touched, only: "takes" }, change),
    mailRegistrantsStep(ctx, change.touched, "promoted"),
  ]);
}

/** The error of each event that failed, by id. */
async function refillEach(ctx: Context, ids: Iterable<string>): Promise<Map<string, unknown>> {
  const found = await loadEvents(
    ctx,
    Array.from(ids, (id) => ({ id })),
  );
  return tryEach(found, (event) => refill(atEvent(ctx, event)));
}

export const refillWaitlists: JobHandler<object> = async (ctx, claimed) => {
  const failures = await refillEach(ctx, new Set(claimed.flatMap(({ eventId }) => eventId ?? [])));
  return new Map(
    claimed.flatMap(({ id, eventId }) =>
      eventId && failures.has(eventId) ? [[id, failures.get(eventId)] as const] : [],
    ),
  );
};

/** Frees the seats of expired offers, and offers free seats to the waitlist, at every event. */
export async function expireAndRefill(ctx: Context): Promise<void> {
  const { db, now } = ctx;
  const atThisEvent = eq(registrations.eventId, events.id);
  const unanswered = (...conditions: SQL[]): SQL =>
    anyRow(registrations, atThisEvent, holdsSeatUnanswered, ...conditions);
  const due = await db
    .select({ id: events.id })
    .from(events)
    .where(
      or(
        unanswered(sql`${registrations.rsvpDeadlineAt} < ${now}`),
        allOf(
          sql`${events.rsvpDeadlineAt} < ${now}`,
          unanswered(isNull(registrations.rsvpDeadlineAt)),
        ),
        allOf(
          refillsAt(now),
          sql`ifnull(${events.seatsTaken} < ${events.seats}, 1)`,
          anyRow(registrations, atThisEvent, isWaiting),
        ),
      ),
    )
    // An event may stay due, and must not keep the others out.
    .orderBy(sql`random()`)
    .limit(EVENTS_PER_RUN);
  const failures = await refillEach(
    ctx,
    due.map(({ id }) => id),
  );
  if (failures.size > 0) throw [...failures.values()][0];
}

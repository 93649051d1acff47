import { eq, isNull, lte, not, type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import type { Step } from "../../../platform/batch.ts";
import { newId, newIdPerRow } from "../../../platform/ids.ts";
import { allOf, anyRow, insertSelect } from "../../../platform/sql.ts";
import { accounts } from "../../features/accounts/tables.ts";
import type { Context } from "../../kernel/context.ts";
import type { Erased } from "../../kernel/personal-data.ts";
import { ERASED_DOMAIN } from "../addresses/erased.ts";
import { events } from "../events/tables.ts";
import { changeRegistrationsStep } from "./change.ts";
import { withdrawSeatsStep } from "./seat-changes.ts";
import { registrationHistory, registrations } from "./tables.ts";

const BLANK = {
  answers: {},
  extras: {},
  files: {},
  staffNotes: "",
  staffExtras: {},
  checkInNotes: [],
};

/**
 * Erasure before check-in and before the event's end counts as a withdrawal. Later, the facts stay.
 */
function withdrawal(now: number): Record<"withdrawnAt" | "seatGuaranteed" | "rsvp", SQL> {
  const { withdrawnAt, seatGuaranteed, rsvp, checkedInAt, eventId } = registrations;
  const isOver = anyRow(events, eq(events.id, eventId), lte(events.endsAt, now));
  const ifAhead = (column: SQLiteColumn, value: SQL): SQL =>
    sql`iif(${allOf(isNull(checkedInAt), not(isOver))}, ${value}, ${column})`;
  return {
    withdrawnAt: ifAhead(withdrawnAt, sql`coalesce(${withdrawnAt}, ${now})`),

    seatGuaranteed: ifAhead(seatGuaranteed, sql`0`),
    rsvp: ifAhead(rsvp, sql`replace(${rsvp}, 'yes', 'no')`),
  };
}

/**
 * Keeps a registration's dates and decisions, so that counts still add up, and nothing of its
 * person: it and its history are blanked, and it passes to an account of its own that is nobody's.
 */
export function anonymiseStep(ctx: Context, { rows, registrationIds }: Erased): Step {
  const { db, now } = ctx;
  // The random part keeps anyone from signing up with the address beforehand.
  const address = sql`(${`erased-${newId(now).slice(12)}`} || ${registrations.id} || ${ERASED_DOMAIN})`;
  const nobody = sql`(select ${accounts.id} from ${accounts} where ${accounts.email} = ${address})`;
  const { registrationId, snapshot, actorId } = registrationHistory;
  const ofRegistration = (value: SQL): SQL =>
    sql`(select ${value} from ${registrations} where ${registrations.id} = ${registrationId})`;
  const blanks = Object.entries(BLANK).map(
    ([key, value]) => sql`${`$.${key}`}, json(${JSON.stringify(value)})`,
  );
  return [
    insertSelect(
      accounts,
      { id: newIdPerRow(now), email: address, createdAt: now },
      sql`from ${registrations} where ${rows}`,
    ),
    withdrawSeatsStep(
      ctx,
      rows,
      changeRegistrationsStep(ctx, {
        action: "erased",
        scope: rows,
        set: { ...BLANK, ...withdrawal(now), foldedAnswers: {}, erasedAt: now },
      }),
    ),
    db
      .update(registrationHistory)
      .set({
        snapshot: sql`json_set(${snapshot}, '$.email', ${ofRegistration(address)}, ${sql.join(blanks, sql`, `)})`,
        saves: sql`iif(${registrationHistory.saves} is null, null, '[]')`,
        actorId: ofRegistration(
          sql`iif(${actorId} = ${registrations.accountId}, ${nobody}, ${actorId})`,
        ),
      })
      .where(sql`${registrationId} in ${registrationIds}`),
    db.update(registrations).set({ accountId: nobody }).where(rows),
  ];
}

import { eq, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { SQLiteInsertValue, SQLiteUpdateSetSource } from "drizzle-orm/sqlite-core";
import { onViolation, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, insertSelect } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import { accountIdOf } from "../../kernel/rights/caller.ts";
import { SEAT_LIMIT } from "../events/tables.ts";
import { announceChangeStep } from "./listeners.ts";
import { registrationRefusals } from "./refusals.ts";
import { snapshotSql } from "./snapshot.ts";
import { registrationHistory, registrations } from "./tables.ts";

/** Each thing that can happen to a registration, and who may know that it did. */
const ACTIONS = {
  // Applying
  created: "applicant",
  saved: "applicant",
  submitted: "applicant",
  withdrawn: "applicant",
  edited: "applicant",
  annotated: "staff",
  consented: "applicant",

  // Teams
  joinedTeam: "applicant",
  leftTeam: "applicant",

  // Admissions
  decided: "staff",
  released: "applicant",
  answered: "applicant",
  expired: "applicant",
  promoted: "applicant",
  guaranteed: "applicant",

  // The door
  checkedIn: "applicant",
  checkInUndone: "applicant",
  walkedIn: "applicant",

  // Data
  deleted: "applicant",
  restored: "applicant",
  erased: "applicant",
  imported: "applicant",
  schoolMerged: "applicant",
} as const satisfies Record<string, "applicant" | "staff">;

export type RegistrationAction = keyof typeof ACTIONS;

/** A write to registrations, with everything that must commit beside it. */
export type Change = readonly Step[] & {
  /** Matches the rows that the change touched, for later steps of the same batch. */
  touched: SQL;
};

export const asChange = (steps: Step[], touched: SQL): Change => Object.assign(steps, { touched });

/**
 * Wraps any write of `registrations` in its history. `write` must set `changeId` on each row, and
 * raise `version` on an existing one. `scope` narrows the rows by an index, before and after it.
 */
export function recordChangeStep(
  ctx: Context,
  action: RegistrationAction,
  scope: SQL,
  write: (changeId: string) => Step,
): Change {
  const changeId = newId(ctx.now);
  const touched = allOf(scope, eq(registrations.changeId, changeId));
  const staffOnly = ACTIONS[action] === "staff";
  const history = insertSelect(
    registrationHistory,
    {
      registrationId: registrations.id,
      version: registrations.version,
      at: ctx.now,
      actorId: accountIdOf(ctx.caller),
      action,
      staffOnly,
      snapshot: snapshotSql,
    },
    sql`from ${registrations} where ${touched}`,
  );
  const steps = [
    onViolation(SEAT_LIMIT, registrationRefusals.no_seat()),
    write(changeId),
    history,
    announceChangeStep(ctx, touched, { action, staffOnly }),
  ];
  return asChange(steps, touched);
}

interface Update {
  action: RegistrationAction;
  /** An indexed condition that still holds after the change: an id, a list of ids, or the event. */
  scope: SQL;
  /** Rows in scope that fail this are left alone, with no history. */
  when?: SQLWrapper | undefined;
  /** Only `seat-changes.ts` sets `holdsSeat`. */
  set: Omit<SQLiteUpdateSetSource<typeof registrations>, "holdsSeat">;
}

/** Changes one registration or a hundred thousand, in the same few statements. */
export function changeRegistrationsStep(
  ctx: Context,
  { action, scope, when, set }: Update,
): Change {
  return recordChangeStep(ctx, action, scope, (changeId) =>
    ctx.db
      .update(registrations)
      .set({ ...set, changeId, version: sql`${registrations.version} + 1` })
      .where(allOf(scope, when)),
  );
}

type NewRegistration = Omit<
  SQLiteInsertValue<typeof registrations>,
  "id" | "changeId" | "createdAt" | "editedAt"
> & { id: string };

export function createRegistrationStep(ctx: Context, values: NewRegistration): Change {
  return recordChangeStep(ctx, "created", eq(registrations.id, values.id), (changeId) =>
    ctx.db
      .insert(registrations)
      .values({ ...values, changeId, createdAt: ctx.now, editedAt: ctx.now }),
  );
}

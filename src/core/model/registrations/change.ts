import { eq, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { SQLiteInsertValue, SQLiteUpdateSetSource } from "drizzle-orm/sqlite-core";
import { onViolation, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, insertSelect } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import { accountIdOf } from "../../kernel/rights/caller.ts";
import { managesRegistrations } from "../../kernel/rights/staff.ts";
import { notThrottledStep, spendStep } from "../../kernel/throttle/throttle.ts";
import { SEAT_LIMIT } from "../events/tables.ts";
import { type DraftSave, joinsRunSql, runVersionSql, savesSql } from "./draft-runs.ts";
import { historyCosts } from "./history-budget.ts";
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
  importUndone: "applicant",
  schoolMerged: "applicant",
} as const satisfies Record<string, "applicant" | "staff">;

export type RegistrationAction = keyof typeof ACTIONS;

/** What an applicant can do again and again, and so has a budget for. */
const REPEATABLE: readonly RegistrationAction[] = [
  "created",
  "saved",
  "submitted",
  "withdrawn",
  "joinedTeam",
  "leftTeam",
  "answered",
];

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
  draftSave?: DraftSave,
): Change {
  const changeId = newId(ctx.now);
  const touched = allOf(scope, eq(registrations.changeId, changeId));
  const staffOnly = ACTIONS[action] === "staff";
  const history = insertSelect(
    registrationHistory,
    {
      registrationId: registrations.id,
      version: draftSave ? runVersionSql : registrations.version,
      at: ctx.now,
      actorId: accountIdOf(ctx.caller),
      action,
      staffOnly,
      snapshot: snapshotSql,
      saves: draftSave && savesSql(ctx.now, draftSave),
    },
    sql`from ${registrations} where ${touched} ${draftSave && joinsRunSql}`,
  );
  const hasBudget =
    REPEATABLE.includes(action) && !ctx.spendsNoBudget && !managesRegistrations(ctx);
  const costs = hasBudget ? historyCosts(ctx, touched, draftSave?.bytes) : [];
  const steps = [
    notThrottledStep(ctx, costs),
    onViolation(SEAT_LIMIT, registrationRefusals.no_seat()),
    write(changeId),
    history,
    spendStep(ctx, costs),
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
  /** Only for an applicant's save of their own draft. */
  draftSave?: DraftSave | undefined;
}

/** Changes one registration or a hundred thousand, in the same few statements. */
export function changeRegistrationsStep(
  ctx: Context,
  { action, scope, when, set, draftSave }: Update,
): Change {
  const updateStep = (changeId: string): Step =>
    ctx.db
      .update(registrations)
      .set({ ...set, changeId, version: sql`${registrations.version} + 1` })
      .where(allOf(scope, when));
  return recordChangeStep(ctx, action, scope, updateStep, draftSave);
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

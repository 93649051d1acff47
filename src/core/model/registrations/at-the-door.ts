// Who may come in, and what someone who only works the door may know of the others. None of it
// follows from an unreleased decision.

import { type SQL, sql } from "drizzle-orm";
import type { EventContext } from "../../kernel/context.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { type Answers, HACKER } from "../forms/definition.ts";
import { type Status, statusSql } from "./status.ts";
import { registrations } from "./tables.ts";

/**
 * A hacker must be confirmed to come in. Other kinds take no seat, so a submitted registration that
 * nobody has turned down is enough.
 */
export function isAdmissible({ kind, status }: { kind: string; status: Status }): boolean {
  const isEnough = kind !== HACKER && (status === "submitted" || status === "accepted");
  return status === "confirmed" || status === "checkedIn" || isEnough;
}

/** `isAdmissible` for the row of `registrations` in scope. */
export function admissibleSql({ event, now }: Pick<EventContext, "event" | "now">): SQL<number> {
  const status = statusSql(event, now);
  return sql<number>`(${status} in ('confirmed', 'checkedIn')
    or (${registrations.kind} <> ${HACKER} and ${status} in ('submitted', 'accepted')))`;
}

/** Whoever may give a place at the door must be able to find anyone who turns up. */
export function seesEveryApplicant(ctx: EventContext): boolean {
  return can(ctx, all("registrations:read")) || can(ctx, all("door:manage"));
}

/**
 * Whether the door's lists have the row of `registrations` in scope. Undecided hackers are left out
 * too, or those who vanished at a release would be known to be rejected.
 */
export const mayComeToTheDoor: SQL = sql`(${registrations.checkedInAt} is not null
  or coalesce(${registrations.releasedDecision} <> 'rejected',
    ${registrations.kind} <> '${sql.raw(HACKER)}' and ${registrations.submittedAt} is not null))`;

/** The only answers that the door gets of someone who may not come in. */
export const NAME_KEYS = ["firstName", "lastName"];

export function onlyNames(answers: Answers): Answers {
  return Object.fromEntries(Object.entries(answers).filter(([key]) => NAME_KEYS.includes(key)));
}

// Only what an applicant has been told counts here, so no amount betrays an unreleased decision.
import { eq, isNull, type SQL, sql } from "drizzle-orm";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Status, statusSql } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { reimbursements } from "./tables.ts";

export const ADMITTED: readonly Status[] = ["accepted", "confirmed", "checkedIn"];
export const MAY_COME: readonly Status[] = [...ADMITTED, "submitted", "waitlisted"];

/** About the row of `registrations` in scope. */
export function hasStatus({ event, now }: EventContext, statuses: readonly Status[]): SQL {
  return allOf(isNull(registrations.deletedAt), inList(statusSql(event, now), statuses));
}

// The rest are about the row of `reimbursements` in scope.

export const ofEvent = ({ event }: EventContext): SQL => eq(reimbursements.eventId, event.id);

export function ownerHasStatus(ctx: EventContext, statuses: readonly Status[]): SQL {
  const isOwner = eq(registrations.id, reimbursements.registrationId);
  return anyRow(registrations, isOwner, hasStatus(ctx, statuses));
}

/** The amount is a promise: its owner has been shown it, or staff chose it, and they may come. */
export function isHeld(ctx: EventContext): SQL {
  return sql`iif(${reimbursements.overridden}, ${ownerHasStatus(ctx, MAY_COME)},
    ${reimbursements.amountCents} > 0 and ${ownerHasStatus(ctx, ADMITTED)})`;
}

export function totalOf(ctx: EventContext, ...conditions: SQL[]): SQL<number> {
  return sql`(select coalesce(sum(${reimbursements.amountCents}), 0) from ${reimbursements}
    where ${allOf(ofEvent(ctx), ...conditions)})`;
}

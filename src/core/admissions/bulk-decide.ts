import { eq, isNotNull, isNull, not, sql } from "drizzle-orm";
import { rows } from "../../platform/batch.ts";
import { rehearse } from "../../platform/rehearse.ts";
import { allOf, inList } from "../../platform/sql.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { audit } from "../audit/record.ts";
import type { EventContext } from "../context.ts";
import { requireSelection, type Selection, selectionSql } from "../query/selection.ts";
import { changeRegistrations } from "../registrations/change.ts";
import { type Decision, registrations } from "../registrations/tables.ts";
import { freeExpiredSeats, refillSoon, settleSeats } from "./seats.ts";

export interface BulkDecided {
  matched: number;
  changed: number;
  /** Drafts, withdrawn applications and the caller's own. */
  leftOut: number;
}

/** Gives every selected application one decision, or none of them if the seats run out. */
export async function decideInBulk(
  ctx: EventContext,
  selection: Selection,
  decision: Decision | null,
  { dryRun }: { dryRun: boolean },
): Promise<BulkDecided> {
  authorize(ctx, all("decisions:write"));
  // The counts show what had been decided, which is also why the caller's own is left out.
  authorize(ctx, all("decisions:read"));
  requireSelection(selection);
  const selected = await selectionSql(ctx, selection);
  const ownIds = ctx.own.map(({ id }) => id);
  const isOpen = allOf(
    isNotNull(registrations.submittedAt),
    isNull(registrations.withdrawnAt),
    not(inList(registrations.id, ownIds)),
  );
  const differs = allOf(isOpen, sql`${registrations.decision} is not ${decision}`);
  const change = changeRegistrations(ctx, {
    action: "decided",
    scope: eq(registrations.eventId, ctx.event.id),
    when: allOf(selected, differs),
    set: { decision, unreleasedDeadlineAt: null },
  });
  const steps = [
    freeExpiredSeats(ctx),
    change.steps,
    settleSeats(ctx, change.touched),
    refillSoon(ctx),
    audit(ctx, "decisions.made", { details: { decision } }),
  ];
  const [[counts]] = await ctx.db.batch([
    rows<BulkDecided>(sql`select count(*) as matched,
        count(*) filter (where ${differs}) as changed,
        count(*) filter (where not (${isOpen})) as leftOut
      from ${registrations} where ${selected}`),
    !dryRun && steps,
  ]);
  if (dryRun && decision === "accepted" && ctx.event.seats !== null) await rehearse(ctx, steps);
  return counts ?? { matched: 0, changed: 0, leftOut: 0 };
}

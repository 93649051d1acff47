import { eq, isNotNull, isNull, not, sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import { dryRunBatch } from "../../../platform/dry-run.ts";
import { allOf, inList } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { ownIds } from "../../model/registrations/ownership.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { type Decision, registrations } from "../../model/registrations/tables.ts";
import { requireSelection, type Selection, selectionSql } from "../search/selection.ts";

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
  const isOpen = allOf(
    isNotNull(registrations.submittedAt),
    isNull(registrations.withdrawnAt),
    not(inList(registrations.id, ownIds(ctx))),
  );
  const differs = allOf(isOpen, sql`${registrations.decision} is not ${decision}`);
  const change = changeRegistrationsStep(ctx, {
    action: "decided",
    scope: eq(registrations.eventId, ctx.event.id),
    when: allOf(selected, differs),
    set: { decision, unreleasedDeadlineAt: null },
  });
  const steps = [
    changeSeatsStep(ctx, { many: change.touched }, change),
    auditStep(ctx, "decisions.made", { details: { decision } }),
  ];
  const [[counts]] = await ctx.db.batch([
    rows<BulkDecided>(sql`select count(*) as matched,
        count(*) filter (where ${differs}) as changed,
        count(*) filter (where not (${isOpen})) as leftOut
      from ${registrations} where ${selected}`),
    !dryRun && steps,
  ]);
  if (dryRun && decision === "accepted" && ctx.event.seats !== null) await dryRunBatch(ctx, steps);
  return counts ?? { matched: 0, changed: 0, leftOut: 0 };
}

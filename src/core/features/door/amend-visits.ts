import { eq, isNotNull, isNull, type SQL } from "drizzle-orm";
import { guard } from "../../../platform/batch.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { doorRefusals } from "./refusals.ts";
import { type Scan, scans } from "./tables.ts";

export function isVisit({ event }: EventContext): SQL {
  return allOf(eq(scans.eventId, event.id), isNotNull(scans.checkpointId), isNull(scans.undoneAt));
}

/** Corrects the times of visits, or takes them back. */
export async function amendVisits(
  ctx: EventContext,
  ids: readonly string[],
  change: Partial<Pick<Scan, "enteredAt" | "exitedAt">> | "undo",
): Promise<void> {
  authorize(ctx, all("door:manage"));
  const chosen = allOf(isVisit(ctx), inList(scans.id, ids));
  await ctx.db.batch([
    guard(anyRow(scans, chosen), doorRefusals.scan_not_found()),
    ctx.db
      .update(scans)
      .set(change === "undo" ? { undoneAt: ctx.now } : change)
      .where(chosen),
    auditStep(ctx, change === "undo" ? "scan.undone" : "scan.corrected", {
      details: { count: ids.length },
    }),
  ]);
}

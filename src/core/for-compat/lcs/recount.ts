import { eq, isNull, not, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf } from "../../../platform/sql.ts";
import { checkpointIdSql } from "../../features/door/checkpoints.ts";
import { doorRefusals } from "../../features/door/refusals.ts";
import { type CheckpointScan, planCheckpoint } from "../../features/door/scan.ts";
import { scans } from "../../features/door/tables.ts";
import { storeScansStep, verdictsOn } from "../../features/door/verdicts.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { parseInput } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";

const MAX_AT_ONCE = 100;

const changeSchema = z.union([
  z.object({ by: z.int().min(-MAX_AT_ONCE).max(MAX_AT_ONCE) }),
  z.object({ to: z.int().min(0).max(MAX_AT_ONCE) }),
]);

export interface Recount {
  checkpoint: string;
  change: z.input<typeof changeSchema>;
  firstUse: CheckpointScan["firstUse"];
}

/**
 * Records or undoes scans until a person's count at a checkpoint has moved `by` a number or come `to`
 * one. The checkpoint's limit does not apply. Its other rules do.
 */
export function recountStep(
  ctx: EventContext,
  registrationId: string,
  { checkpoint, change: given, firstUse }: Recount,
): Step {
  authorize(ctx, all("door:scan"));
  const change = parseInput(changeSchema, given);
  const { db, event, now } = ctx;
  const theirs = allOf(
    eq(scans.registrationId, registrationId),
    eq(scans.checkpointId, checkpointIdSql(event, checkpoint)),
    isNull(scans.undoneAt),
  );
  const most = "by" in change ? change.by : change.to;
  const entries = Array.from({ length: Math.max(most, 0) }, () => ({
    registrationId,
    checkpoint,
    nonce: newId(now),
    scannedAt: now,
  }));
  const judged = verdictsOn(ctx, entries, { pastLimit: true });
  const wanted = "by" in change ? judged : sql`select * from (${judged}) where count <= ${most}`;
  const ids = sql`select ${scans.id} from ${scans} where ${theirs} order by ${scans.id}`;
  const surplus =
    "by" in change
      ? sql`${ids} desc limit ${Math.max(-most, 0)}`
      : sql`${ids} limit -1 offset ${most}`;
  const [make, dropIfUnused] = planCheckpoint(ctx, checkpoint, firstUse);
  return [
    make,
    guard(
      not(sql`exists (select 1 from (${wanted}) where problem is not null)`),
      doorRefusals.not_admissible(),
    ),
    storeScansStep(ctx, wanted, "passing"),
    dropIfUnused,
    db.update(scans).set({ undoneAt: now }).where(sql`${scans.id} in (${surplus})`),
    auditStep(ctx, "scans.recounted", {
      target: registrationId,
      details: { checkpoint, ...change },
    }),
  ];
}

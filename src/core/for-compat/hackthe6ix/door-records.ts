import { eq, type SQL, sql } from "drizzle-orm";
import { allOf, inList } from "../../../platform/sql.ts";
import { isVisit } from "../../features/door/amend-visits.ts";
import { type Checkpoint, checkpoints, type Scan, scans } from "../../features/door/tables.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { plainText } from "../../kernel/filters/catalogue.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { numeric, type Records, recordsOf } from "./records.ts";

export type CheckpointRecord = Pick<Checkpoint, "id" | "name" | "description" | "startsAt">;

export function checkpointRecords(ctx: EventContext): Records<CheckpointRecord> {
  authorize(ctx, all("door:manage"));
  return recordsOf<CheckpointRecord>(ctx, checkpoints, eq(checkpoints.eventId, ctx.event.id), {
    id: plainText(checkpoints.id),
    name: plainText(checkpoints.name),
    description: plainText(checkpoints.description),
    startsAt: numeric(checkpoints.startsAt),
  });
}

function theCheckpoints({ event }: EventContext, ids: readonly string[]): SQL {
  return allOf(eq(checkpoints.eventId, event.id), inList(checkpoints.id, ids));
}

export async function updateCheckpoints(
  ctx: EventContext,
  ids: readonly string[],
  changes: Partial<Omit<CheckpointRecord, "id">>,
): Promise<void> {
  authorize(ctx, all("door:manage"));
  await ctx.db.batch([
    ctx.db.update(checkpoints).set(changes).where(theCheckpoints(ctx, ids)),
    auditStep(ctx, "checkpoint.updated", { details: { ids, fields: Object.keys(changes) } }),
  ]);
}

/** Their scans go with them. */
export async function deleteCheckpoints(ctx: EventContext, ids: readonly string[]): Promise<void> {
  authorize(ctx, all("door:manage"));
  await ctx.db.batch([
    ctx.db
      .delete(scans)
      .where(allOf(eq(scans.eventId, ctx.event.id), inList(scans.checkpointId, ids))),
    ctx.db.delete(checkpoints).where(theCheckpoints(ctx, ids)),
    auditStep(ctx, "checkpoint.deleted", { details: { ids } }),
  ]);
}

/** A scan at a checkpoint. A hacker is named by their account, as on their ticket. */
export interface VisitRecord extends Pick<Scan, "id" | "checkpointId" | "enteredAt" | "exitedAt"> {
  holderId: string;
}

export function visitRecords(ctx: EventContext): Records<VisitRecord> {
  authorize(ctx, all("door:manage"));
  const { kind, accountId, id } = registrations;
  const holderId = sql`(select iif(${kind} = ${HACKER}, ${accountId}, ${id})
    from ${registrations} where ${id} = ${scans.registrationId})`.inlineParams();
  return recordsOf<VisitRecord>(ctx, scans, isVisit(ctx), {
    id: plainText(scans.id),
    checkpointId: plainText(scans.checkpointId),
    holderId: plainText(holderId),
    enteredAt: numeric(scans.enteredAt),
    exitedAt: numeric(scans.exitedAt),
  });
}

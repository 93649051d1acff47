import { eq, isNotNull, isNull, type SQL, sql } from "drizzle-orm";
import { guard } from "../../platform/batch.ts";
import { allOf, anyRow, inList } from "../../platform/sql.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { audit } from "../audit/record.ts";
import type { EventContext } from "../context.ts";
import { HACKER } from "../forms/definition.ts";
import { plainText } from "../query/catalogue.ts";
import { numeric, type Records, recordsOf } from "../query/records.ts";
import { Refusal } from "../refusals.ts";
import { registrations } from "../registrations/tables.ts";
import { type Checkpoint, checkpoints, type Scan, scans } from "./tables.ts";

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
    audit(ctx, "checkpoint.updated", { details: { ids, fields: Object.keys(changes) } }),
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
    audit(ctx, "checkpoint.deleted", { details: { ids } }),
  ]);
}

/** A scan at a checkpoint. A hacker is named by their account, as on their ticket. */
export interface VisitRecord extends Pick<Scan, "id" | "checkpointId" | "enteredAt" | "exitedAt"> {
  holderId: string;
}

function isVisit({ event }: EventContext): SQL {
  return allOf(eq(scans.eventId, event.id), isNotNull(scans.checkpointId), isNull(scans.undoneAt));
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

/** Corrects the times of visits, or takes them back. */
export async function amendVisits(
  ctx: EventContext,
  ids: readonly string[],
  change: Partial<Pick<Scan, "enteredAt" | "exitedAt">> | "undo",
): Promise<void> {
  authorize(ctx, all("door:manage"));
  const chosen = allOf(isVisit(ctx), inList(scans.id, ids));
  await ctx.db.batch([
    guard(anyRow(scans, chosen), new Refusal("scan_not_found")),
    ctx.db
      .update(scans)
      .set(change === "undo" ? { undoneAt: ctx.now } : change)
      .where(chosen),
    audit(ctx, change === "undo" ? "scan.undone" : "scan.corrected", {
      details: { count: ids.length },
    }),
  ]);
}

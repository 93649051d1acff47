import { eq, not, or, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, onViolation, type Step } from "../../../platform/batch.ts";
import { idSchema, newId } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { instant } from "../../../platform/time.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { doorRefusals } from "./refusals.ts";
import { type Checkpoint, checkpoints, scans } from "./tables.ts";

export const checkpointKey = z
  .string()
  .max(64)
  // Not `.regex`, whose flag would end up inside the pattern that OpenAPI shows.
  .refine(
    (key) => /^[\p{L}\p{N}][\p{L}\p{N} _-]*$/u.test(key),
    "Use letters, digits, spaces, hyphens and underscores.",
  )
  .refine((key) => !idSchema.safeParse(key).success, "Must not look like an id.");

export const checkpointFieldsSchema = z.strictObject({
  key: checkpointKey.describe("Names the checkpoint in paths, as its id does."),
  name: z.string().trim().min(1).max(200),
  description: z.string().max(2000),
  startsAt: instant.nullable(),
  limitPerPerson: z.int().min(1).max(1000).nullable().describe("Null is no limit."),
  needsCheckIn: z.boolean(),
  needsAdmission: z.boolean().describe("If false, someone with no place at the event may pass."),
});

export type CheckpointFields = z.output<typeof checkpointFieldsSchema>;

/** Matches the event's checkpoint that has `ref` as its id or its key. */
export function theCheckpoint(event: { id: string }, ref: string | SQL): SQL {
  return allOf(
    eq(checkpoints.eventId, event.id),
    or(eq(checkpoints.id, ref), eq(checkpoints.key, ref)),
  );
}

export function checkpointIdSql(event: { id: string }, ref: string): SQL<string> {
  return sql`(select ${checkpoints.id} from ${checkpoints} where ${theCheckpoint(event, ref)})`;
}

export function checkpointMustExistStep(event: { id: string }, ref: string): Step {
  return guard(anyRow(checkpoints, theCheckpoint(event, ref)), doorRefusals.checkpoint_not_found());
}

const keyMustBeFreeStep = (): Step =>
  onViolation("checkpoints.event_id, checkpoints.key", doorRefusals.checkpoint_key_taken());

/** In order of time, with those that have none last. */
export function listCheckpoints(ctx: EventContext): Promise<Checkpoint[]> {
  authorize(ctx, all("door:scan"), all("door:manage"));
  return ctx.db
    .select()
    .from(checkpoints)
    .where(eq(checkpoints.eventId, ctx.event.id))
    .orderBy(sql`${checkpoints.startsAt} nulls last`, checkpoints.id);
}

export async function getCheckpoint(ctx: EventContext, ref: string): Promise<Checkpoint> {
  authorize(ctx, all("door:scan"), all("door:manage"));
  const [checkpoint] = await ctx.db.select().from(checkpoints).where(theCheckpoint(ctx.event, ref));
  return found(checkpoint, doorRefusals.checkpoint_not_found);
}

/** With no key, the id serves as one. */
export async function createCheckpoint(
  ctx: EventContext,
  fields: Pick<CheckpointFields, "name"> & Partial<CheckpointFields>,
): Promise<Checkpoint> {
  authorize(ctx, all("door:manage"));
  const id = newId(ctx.now);
  const [, [created]] = await ctx.db.batch([
    keyMustBeFreeStep(),
    ctx.db
      .insert(checkpoints)
      .values({ ...fields, id, key: fields.key ?? id, eventId: ctx.event.id, createdAt: ctx.now })
      .returning(),
    auditStep(ctx, "checkpoint.created", { target: id }),
  ]);
  return found(created, doorRefusals.checkpoint_not_found);
}

export async function updateCheckpoint(
  ctx: EventContext,
  ref: string,
  changes: Partial<CheckpointFields>,
): Promise<Checkpoint> {
  authorize(ctx, all("door:manage"));
  const checkpoint = await getCheckpoint(ctx, ref);
  const { id } = checkpoint;
  const fields = Object.keys(changes);
  if (fields.length === 0) return checkpoint;
  const [, , [updated]] = await ctx.db.batch([
    checkpointMustExistStep(ctx.event, id),
    keyMustBeFreeStep(),
    ctx.db.update(checkpoints).set(changes).where(eq(checkpoints.id, id)).returning(),
    auditStep(ctx, "checkpoint.updated", { target: id, details: { fields } }),
  ]);
  return found(updated, doorRefusals.checkpoint_not_found);
}

export async function deleteCheckpoint(
  ctx: EventContext,
  ref: string,
  { withScans = false } = {},
): Promise<void> {
  authorize(ctx, all("door:manage"));
  const { id } = await getCheckpoint(ctx, ref);
  const madeThere = eq(scans.checkpointId, id);
  await ctx.db.batch([
    withScans
      ? ctx.db.delete(scans).where(madeThere)
      : guard(not(anyRow(scans, madeThere)), doorRefusals.checkpoint_has_scans()),
    ctx.db.delete(checkpoints).where(eq(checkpoints.id, id)),
    auditStep(ctx, "checkpoint.deleted", { target: id }),
  ]);
}

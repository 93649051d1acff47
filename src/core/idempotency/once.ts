import { eq, lt } from "drizzle-orm";
import type { Runtime } from "../../platform/runtime.ts";
import { allOf } from "../../platform/sql.ts";
import { DAY } from "../../platform/time.ts";
import { requireAccount } from "../access/authorize.ts";
import { deleteSome } from "../clean-up.ts";
import type { Context } from "../context.ts";
import { Refusal } from "../refusals.ts";
import { idempotencyKeys } from "./tables.ts";

/** Does `work` once per caller and key, and answers a repeat within a day with the first reply. */
export async function once(
  ctx: Context,
  { key, fingerprint }: { key: string; fingerprint: string },
  work: () => Promise<string>,
): Promise<string> {
  const { db, requestId, now } = ctx;
  const accountId = requireAccount(ctx).id;
  const isThisKey = allOf(eq(idempotencyKeys.accountId, accountId), eq(idempotencyKeys.key, key));
  const [, [holder]] = await db.batch([
    db
      .insert(idempotencyKeys)
      .values({ accountId, key, fingerprint, requestId, createdAt: now })
      .onConflictDoNothing(),
    db.select().from(idempotencyKeys).where(isThisKey),
  ]);
  if (holder && holder.requestId !== requestId) {
    if (holder.fingerprint !== fingerprint) throw new Refusal("idempotency_key_reused");
    if (holder.reply === null) throw new Refusal("request_in_progress");
    return holder.reply;
  }

  try {
    const reply = await work();
    await db.update(idempotencyKeys).set({ reply }).where(isThisKey);
    return reply;
  } catch (error) {
    // Only a refusal is known to have changed nothing. After any other failure the key stays taken.
    if (error instanceof Refusal) await db.delete(idempotencyKeys).where(isThisKey);
    throw error;
  }
}

export async function forgetOldIdempotencyKeys(runtime: Runtime): Promise<void> {
  await deleteSome(runtime, idempotencyKeys, lt(idempotencyKeys.createdAt, runtime.now - DAY));
}

import { eq, isNull, lt, not, type SQL } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { fitsD1 } from "../../../platform/d1-limits.ts";
import { repeatable } from "../../../platform/outage.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { DAY, MINUTE, SECOND } from "../../../platform/time.ts";
import { deleteSome } from "../clean-up.ts";
import type { Context } from "../context.ts";
import { Refusal } from "../refusals.ts";
import { requireAccount } from "../rights/authorize.ts";
import { idempotencyRefusals } from "./refusals.ts";
import { idempotencyKeys as keys } from "./tables.ts";

/** A holder that has been silent for this long is taken for dead. If it is not, `holdKeyStep` stops it. */
const LEASE = MINUTE;

const inProgress = (): Refusal =>
  idempotencyRefusals.request_in_progress({ retryAfterMs: 5 * SECOND });

const isTheKey = (ctx: Context, key: string): SQL =>
  allOf(eq(keys.accountId, requireAccount(ctx).id), eq(keys.key, key));

const isHeld = (ctx: Context, key: string): SQL =>
  allOf(isTheKey(ctx, key), eq(keys.requestId, ctx.requestId));

function underKeyStep(ctx: Context, spent: boolean): Step {
  if (ctx.idempotencyKey === undefined) return undefined;
  const held = isHeld(ctx, ctx.idempotencyKey);
  return [
    guard(anyRow(keys, held), inProgress()),
    ctx.db.update(keys).set({ spent, activeAt: Date.now() }).where(held),
  ];
}

/** Commits with work that must not be done twice, so the key itself knows whether it was done. */
export const spendKeyStep = (ctx: Context): Step => underKeyStep(ctx, true);

/** Commits with each part of work that is safe to do again, and that a repeat should finish. */
export const holdKeyStep = (ctx: Context): Step => underKeyStep(ctx, false);

/** Takes the key, or gives the reply of the request that took it, or refuses. */
async function claim(ctx: Context, key: string, fingerprint: string): Promise<string | undefined> {
  const { db, requestId, now } = ctx;
  const accountId = requireAccount(ctx).id;
  const isAbandoned = allOf(isNull(keys.reply), not(keys.spent), lt(keys.activeAt, now - LEASE));
  const [, [holder]] = await repeatable(() =>
    db.batch([
      db
        .insert(keys)
        .values({ accountId, key, fingerprint, requestId, createdAt: now, activeAt: now })
        .onConflictDoUpdate({
          target: [keys.accountId, keys.key],
          set: { requestId, activeAt: now },
          setWhere: allOf(isAbandoned, eq(keys.fingerprint, fingerprint)),
        }),
      db.select().from(keys).where(isTheKey(ctx, key)),
    ]),
  );
  if (!holder || holder.requestId === requestId) return undefined;
  if (holder.fingerprint !== fingerprint) throw idempotencyRefusals.idempotency_key_reused();
  if (holder.reply !== null) return holder.reply;
  throw holder.activeAt < now - LEASE ? idempotencyRefusals.already_done() : inProgress();
}

/** Frees a key that is unspent, and ends the lease of one that is spent. */
function release(ctx: Context, key: string): Promise<unknown> {
  const { db } = ctx;
  const held = isHeld(ctx, key);
  return repeatable(() =>
    db.batch([
      db.delete(keys).where(allOf(held, not(keys.spent))),
      db.update(keys).set({ activeAt: 0 }).where(held),
    ]),
  );
}

/** A reply that D1 cannot hold is treated as one that was lost. */
function keep(ctx: Context, key: string, reply: string): Promise<unknown> {
  // The row's other columns need room too.
  if (!fitsD1(reply, 2000)) return release(ctx, key);
  return repeatable(() => ctx.db.update(keys).set({ reply }).where(isHeld(ctx, key)));
}

/**
 * Does `work` once per caller and key, and answers a repeat within a day with the first reply.
 * Each batch of `work` that writes must hold `spendKeyStep` or `holdKeyStep`.
 */
export async function once(
  ctx: Context,
  { key, fingerprint }: { key: string; fingerprint: string },
  work: (ctx: Context) => Promise<string>,
): Promise<string> {
  // If storing the reply or freeing the key fails, the answer stands, and the lease frees the key
  // later.
  const logFailure = (error: unknown): void => ctx.log.error("a key was left taken", error);
  let isAnothers = true;
  try {
    const earlier = await claim(ctx, key, fingerprint);
    if (earlier !== undefined) return earlier;
    isAnothers = false;
    const reply = await work({ ...ctx, idempotencyKey: key });
    await keep(ctx, key, reply).catch(logFailure);
    return reply;
  } catch (error) {
    // A claim that failed without a refusal may have committed.
    if (!(isAnothers && error instanceof Refusal)) await release(ctx, key).catch(logFailure);
    throw error;
  }
}

export async function forgetOldIdempotencyKeys(runtime: Runtime): Promise<void> {
  await deleteSome(runtime, keys, lt(keys.createdAt, runtime.now - DAY));
}

// Some lists that anyone may ask for read rows in proportion to the event, and D1 runs one query at
// a time. So an answer that turns out to be costly is kept for a moment, and counts against a budget.
import type { Query, SQLWrapper } from "drizzle-orm";
import type { Results, Rows, Step } from "../../../platform/batch.ts";
import { toQuery } from "../../../platform/dialect.ts";
import { SECOND } from "../../../platform/time.ts";
import type { Context } from "../context.ts";
import { can } from "../rights/authorize.ts";
import { all } from "../rights/grants.ts";
import { LIMITS } from "./limits.ts";
import { ipOf, spenderOf } from "./subjects.ts";
import { type Cost, notThrottledStep, spendStep } from "./throttle.ts";

const COSTLY_FROM_ROWS = 500;
const KEPT_FOR = 10 * SECOND;
const MOST_KEPT = 20;

type Read = (Step & SQLWrapper) | Rows<unknown> | false | undefined;

const kept = new Map<string, { readAt: number; results: unknown }>();

/** The same SQL gives the same rows whoever asks, so no caller can get another's answer. */
function keyOf(reads: readonly Read[]): string {
  const queryOf = (read: Read): Query | undefined =>
    read ? toQuery("getSQL" in read ? read.getSQL() : read.query) : undefined;
  return JSON.stringify(reads.map(queryOf));
}

function keep(key: string, readAt: number, results: unknown): void {
  kept.delete(key);
  kept.set(key, { readAt, results });
  const [oldest] = kept.keys();
  if (kept.size > MOST_KEPT && oldest !== undefined) kept.delete(oldest);
}

function costOf(ctx: Context): Cost {
  return "account" in ctx.caller
    ? [LIMITS.costlyReadsByAccount, spenderOf(ctx.caller.account)]
    : [LIMITS.costlyReadsFromIp, ipOf(ctx)];
}

/** `db.batch` for such a list. Do not change what it gives, since other requests get it too. */
export async function sharedRead<const Reads extends readonly Read[]>(
  ctx: Context,
  reads: Reads,
): Promise<Results<Reads>> {
  // Organisers expect to see what they have just changed.
  if (can(ctx, all("events:read"))) return ctx.db.batch(reads);
  const key = keyOf(reads);
  const copy = kept.get(key);
  if (copy && ctx.now - copy.readAt < KEPT_FOR) return copy.results as Results<Reads>;

  const costs = [costOf(ctx)];
  let isCostly = false;
  const [, results] = await ctx.db.batch([notThrottledStep(ctx, costs), reads], (rowsRead) => {
    isCostly = rowsRead >= COSTLY_FROM_ROWS;
  });
  if (isCostly) {
    keep(key, ctx.now, results);
    ctx.defer(ctx.db.batch([spendStep(ctx, costs)]));
  }
  return results as Results<Reads>;
}

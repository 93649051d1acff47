import { eq, gt, lte, type SQL, sql } from "drizzle-orm";
import { guardWithValue, type Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { deriveKey } from "../../../platform/secrets.ts";
import { allOf, anyOf } from "../../../platform/sql.ts";
import { waitInWords } from "../../../platform/time.ts";
import { deleteSome } from "../clean-up.ts";
import { refusals } from "../refusals.ts";
import type { Limit } from "./limits.ts";
import { throttles } from "./tables.ts";

/** Whose acts are counted: any text, or an expression that gives an id. */
export type Subject = string | SQL;

/** What an act spends of one limit. Without an amount, it spends one. */
export type Cost = readonly [limit: Limit, subject: Subject, amount?: number | SQL];

/** Stands in for an address or an IP address, so that the counters hold neither. */
export function pseudonym({ settings }: Runtime, text: string): string {
  return deriveKey(settings, `throttle:${text}`).toString("base64url", 0, 15);
}

function keyOf(runtime: Runtime, [{ name }, subject]: Cost): SQL | string {
  return typeof subject === "string"
    ? `${name}:${pseudonym(runtime, subject)}`
    : sql`(${name} || ':' || ${subject})`;
}

/** When all of the limits have room again. It is null if they have room now. */
function blockedUntilSql(runtime: Runtime, costs: readonly Cost[]): SQL {
  const usedUp = costs.map(
    (cost) => sql`key = ${keyOf(runtime, cost)} and count >= ${sql.raw(String(cost[0].most))}`,
  );
  return sql`(select max(resets_at) from ${throttles}
    where (${anyOf(...usedUp)}) and resets_at > ${runtime.now})`;
}

/** For a part of a batch, such as a mail, that is left out past a limit while the rest goes on. */
export function hasRoomSql(runtime: Runtime, costs: readonly Cost[]): SQL {
  return costs.length === 0 ? sql`true` : sql`(${blockedUntilSql(runtime, costs)} is null)`;
}

/** Refuses the batch as `throttled` if a limit is used up, in the first limit's words. */
export function notThrottledStep(runtime: Runtime, costs: readonly Cost[]): Step {
  const [first] = costs;
  if (!first) return undefined;
  return guardWithValue(blockedUntilSql(runtime, costs), (until) => {
    const longest = Math.max(...costs.map(([{ windowMs }]) => windowMs));
    const retryAfterMs = Math.min(until - runtime.now, longest);
    const cause = first[0].says ?? "Too many attempts.";
    const message = `${cause} Try again in ${waitInWords(retryAfterMs)}.`;
    return refusals.throttled({ message, retryAfterMs });
  });
}

/** Counts an act against each limit, in one statement. It refuses nothing. */
export function spendStep(runtime: Runtime, costs: readonly Cost[], when: SQL = sql`true`): Step {
  if (costs.length === 0) return undefined;
  const { now } = runtime;
  const acts = costs.map((cost) => {
    const [{ windowMs }, , amount = sql`1`] = cost;
    return sql`(${keyOf(runtime, cost)}, ${amount}, ${now + windowMs})`;
  });
  return sql`insert into ${throttles} (key, count, resets_at)
    select * from (values ${sql.join(acts, sql`, `)}) where column2 > 0 and ${when}
    on conflict (key) do update set count = excluded.count + iif(resets_at <= ${now}, 0, count),
      resets_at = iif(resets_at <= ${now}, excluded.resets_at, resets_at)`;
}

/**
 * Counts an act, and refuses the batch as `throttled` if a limit was used up. A batch that is
 * rolled back counts nothing, so count a guess in a batch that nothing else can refuse.
 */
export function throttleAllStep(runtime: Runtime, costs: readonly Cost[]): Step {
  return [notThrottledStep(runtime, costs), spendStep(runtime, costs)];
}

export function throttleStep(runtime: Runtime, limit: Limit, subject: Subject): Step {
  return throttleAllStep(runtime, [[limit, subject]]);
}

/** Takes back one act, which turned out to be harmless. */
export function refundThrottleStep(runtime: Runtime, limit: Limit, subject: Subject): Step {
  return runtime.db
    .update(throttles)
    .set({ count: sql`${throttles.count} - 1` })
    .where(allOf(eq(throttles.key, keyOf(runtime, [limit, subject])), gt(throttles.count, 0)));
}

export function clearThrottleStep(runtime: Runtime, limit: Limit, subject: Subject): Step {
  return runtime.db.delete(throttles).where(eq(throttles.key, keyOf(runtime, [limit, subject])));
}

/** More than one IP address can make between two runs, by guessing at names that no account has. */
const COUNTERS_PER_RUN = 100_000;

export async function forgetLapsedThrottles(runtime: Runtime): Promise<void> {
  await deleteSome(runtime, throttles, lte(throttles.resetsAt, runtime.now), COUNTERS_PER_RUN);
}

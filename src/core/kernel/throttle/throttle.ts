import { eq, gt, gte, lte, type SQL, sql } from "drizzle-orm";
import { guardWithValue, type Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { deriveKey } from "../../../platform/secrets.ts";
import { allOf } from "../../../platform/sql.ts";
import { deleteSome } from "../clean-up.ts";
import { refusals } from "../refusals.ts";
import { throttles } from "./tables.ts";

/** At most `most` acts per subject, in a window that opens with the first of them. */
export interface Limit {
  name: string;
  most: number;
  windowMs: number;
}

/** Whose acts are counted: any text, or an expression that gives an id. */
export type Subject = string | SQL;

/** Stands in for an address or an IP address, so that the counters hold neither. */
export function pseudonym({ settings }: Runtime, text: string): string {
  return deriveKey(settings, `throttle:${text}`).toString("base64url", 0, 15);
}

function keyOf(runtime: Runtime, { name }: Limit, subject: Subject): SQL<string> {
  return sql`(${name} || ':' || ${typeof subject === "string" ? pseudonym(runtime, subject) : subject})`;
}

function hasActLeftStep(runtime: Runtime, limit: Limit, key: SQL): Step {
  const isUsedUp = allOf(
    eq(throttles.key, key),
    gte(throttles.count, limit.most),
    gt(throttles.resetsAt, runtime.now),
  );
  return guardWithValue(
    sql`(select ${throttles.resetsAt} from ${throttles} where ${isUsedUp})`,
    (resetsAt) =>
      refusals.throttled({ retryAfterMs: Math.min(resetsAt - runtime.now, limit.windowMs) }),
  );
}

/** Refuses the batch as `throttled` if the subject has no act left. It counts nothing. */
export function notThrottledStep(runtime: Runtime, limit: Limit, subject: Subject): Step {
  return hasActLeftStep(runtime, limit, keyOf(runtime, limit, subject));
}

/**
 * Counts one act, and refuses the batch as `throttled` if that is one too many. A batch that is
 * rolled back counts nothing, so count a guess in a batch that nothing else can refuse.
 */
export function throttleStep(runtime: Runtime, limit: Limit, subject: Subject): Step {
  return throttleAllStep(runtime, [[limit, subject]]);
}

/** `throttleStep` for several limits on one act, in two statements. */
export function throttleAllStep(runtime: Runtime, counts: readonly [Limit, Subject][]): Step {
  const { now } = runtime;
  const keyed = counts.map(([limit, subject]) => ({ limit, key: keyOf(runtime, limit, subject) }));
  const firstActs = keyed.map(({ limit, key }) => sql`(${key}, 1, ${now + limit.windowMs})`);
  const hasLapsed = lte(throttles.resetsAt, now);
  return [
    keyed.map(({ limit, key }) => hasActLeftStep(runtime, limit, key)),
    sql`insert into ${throttles} (key, count, resets_at) values ${sql.join(firstActs, sql`, `)}
      on conflict (key) do update set count = iif(${hasLapsed}, 1, count + 1),
        resets_at = iif(${hasLapsed}, excluded.resets_at, resets_at)`,
  ];
}

/** Takes back one act, which turned out to be harmless. */
export function refundThrottleStep(runtime: Runtime, limit: Limit, subject: Subject): Step {
  return runtime.db
    .update(throttles)
    .set({ count: sql`${throttles.count} - 1` })
    .where(allOf(eq(throttles.key, keyOf(runtime, limit, subject)), gt(throttles.count, 0)));
}

export function clearThrottleStep(runtime: Runtime, limit: Limit, subject: Subject): Step {
  return runtime.db.delete(throttles).where(eq(throttles.key, keyOf(runtime, limit, subject)));
}

export async function forgetLapsedThrottles(runtime: Runtime): Promise<void> {
  await deleteSome(runtime, throttles, lte(throttles.resetsAt, runtime.now));
}

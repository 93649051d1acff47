import { sql } from "drizzle-orm";
import { ServiceError } from "../../../platform/errors.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { HOUR, SECOND } from "../../../platform/time.ts";
import type { JobKind } from "./kinds.ts";
import { jobPauses } from "./tables.ts";

const USUAL_PAUSE = 30 * SECOND;
const LONGEST_PAUSE = 6 * HOUR;
const SHORT_WAIT = 2 * SECOND;
const MAX_SHORT_WAITS = 50;

/** How long a service that throttled us wants to be left alone; nothing for any other error. */
export function pauseAskedBy(error: unknown): number | undefined {
  if (!(error instanceof ServiceError && error.failure.throttled)) return undefined;
  return Math.min(Math.ceil(error.failure.retryAfterMs ?? USUAL_PAUSE), LONGEST_PAUSE);
}

export type Pacer = <Result>(call: () => Promise<Result>) => Promise<Result>;

/**
 * Paces one run's calls to one service. It sits out a limit per second, which costs less than
 * putting a claim back. Asked to wait longer, it fails the remaining calls without making them.
 */
export function createPacer(): Pacer {
  let waitsLeft = MAX_SHORT_WAITS;
  let stoppedBy: unknown;
  return async (call) => {
    while (stoppedBy === undefined) {
      try {
        return await call();
      } catch (error) {
        const pause = pauseAskedBy(error);
        if (pause === undefined) throw error;
        if (pause > SHORT_WAIT || waitsLeft-- <= 0) stoppedBy = error;
        else await new Promise((resolve) => setTimeout(resolve, pause));
      }
    }
    throw stoppedBy;
  };
}

/** Where all jobs of a kind go to one service, keeps every consumer off it once it has throttled. */
export async function pauseIfThrottled(
  { db }: Runtime,
  kind: JobKind,
  failures: ReadonlyMap<string, unknown>,
): Promise<void> {
  const pause = Math.max(0, ...[...failures.values()].map((error) => pauseAskedBy(error) ?? 0));
  if (pause === 0) return;
  await db
    .insert(jobPauses)
    .values({ kind, until: Date.now() + pause })
    .onConflictDoUpdate({
      target: jobPauses.kind,
      set: { until: sql`max(until, excluded.until)` },
    });
}

// Signs of life from the queue and from cron.
import { eq } from "drizzle-orm";
import type { Runtime } from "../../../platform/runtime.ts";
import { MINUTE } from "../../../platform/time.ts";
import { enqueueStep } from "../../kernel/outbox/enqueue.ts";
import type { JobKind } from "../../kernel/outbox/kinds.ts";
import { Skipped } from "../../kernel/outbox/outcomes.ts";
import { jobs } from "../../kernel/outbox/tables.ts";
import { jobWorker } from "../../kernel/outbox/workers.ts";
import { heartbeats } from "./tables.ts";

export const CHECK_STATES = ["passed", "waiting", "failed"] as const;

export type CheckState = (typeof CHECK_STATES)[number];

/** Cron runs each minute, but not on the second. */
const TICK_COUNTS_FOR = 3 * MINUTE;

/** A job that does nothing but arrive. */
const PROBE_JOB: JobKind = "health.probe";

export const probeWorker = jobWorker(PROBE_JOB, async () => new Map());

/** Cron's sweep uses this one, or it would hide a queue that delivers nothing. */
export const sweptProbeWorker = jobWorker(PROBE_JOB, async () => {
  throw new Skipped("Cron took it before the queue did.");
});

export async function recordTick({ db, now }: Runtime): Promise<void> {
  await db
    .insert(heartbeats)
    .values({ name: "cron", at: now })
    .onConflictDoUpdate({ target: heartbeats.name, set: { at: now } });
}

/** The first call with an `id` sends a job through the queue. Later ones only look. */
export async function checkBackground(
  runtime: Runtime,
  id: string,
): Promise<Record<"queue" | "cron", CheckState>> {
  const { db, now } = runtime;
  const onceKey = `${PROBE_JOB}:${id}`;
  const [, [job], [tick]] = await db.batch([
    enqueueStep(runtime, { kind: PROBE_JOB, payload: {}, onceKey }),
    db
      .select({ status: jobs.status, lastError: jobs.lastError })
      .from(jobs)
      .where(eq(jobs.onceKey, onceKey)),
    db.select().from(heartbeats).where(eq(heartbeats.name, "cron")),
  ]);
  const ended = job?.lastError === null ? "passed" : "failed";
  return {
    queue: job?.status === "pending" ? "waiting" : ended,
    cron: tick && now - tick.at <= TICK_COUNTS_FOR ? "passed" : "waiting",
  };
}

import { sql } from "drizzle-orm";
import { repeatable } from "../../../platform/outage.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { inList } from "../../../platform/sql.ts";
import { MINUTE, SECOND } from "../../../platform/time.ts";
import { systemContext } from "../context.ts";
import type { Job } from "./kinds.ts";
import { MAX_ATTEMPTS, type Outcome, outcomeOfError, PermanentFailure } from "./outcomes.ts";
import { jobPauses, jobs } from "./tables.ts";
import type { JobWorker } from "./workers.ts";

const JOBS_PER_CLAIM = 100;
const EVENTS_PER_CLAIM = 2;
/** As long as a consumer may run, so that no job is claimed while its first claimant is alive. */
const CLAIM_LASTS = 15 * MINUTE;
/** A retry due within this is woken by the queue. A later one waits for the sweep. */
const SOON = MINUTE;

/** One statement, so that however many consumers run at once, each job goes to one of them. */
async function claim({ db, now }: Runtime, costlyKinds: readonly string[]): Promise<Job[]> {
  const first = sql`select id, bulk, due_at,
      iif(${inList(sql`kind`, costlyKinds)}, event_id, null) as costly_at from ${jobs}
    where status = 'pending' and bulk in (0, 1) and due_at <= ${now}
      and kind not in (select kind from ${jobPauses} where until > ${now})
    order by bulk, due_at limit ${JOBS_PER_CLAIM}`;
  const due = sql`with first as materialized (${first})
    select id from first where costly_at is null or costly_at in (
      select costly_at from first where costly_at is not null
      group by costly_at order by min(bulk), min(due_at) limit ${EVENTS_PER_CLAIM})`;
  const claimed = await db
    .update(jobs)
    .set({ claimed: true, dueAt: now + CLAIM_LASTS, attempts: sql`${jobs.attempts} + 1` })
    .where(sql`${jobs.id} in (${due})`)
    .returning();
  return claimed.sort((a, b) => a.createdAt - b.createdAt);
}

function isFull(claimed: readonly Job[], costlyKinds: readonly string[]): boolean {
  const costly = claimed.filter(({ kind }) => costlyKinds.includes(kind));
  const events = new Set(costly.map(({ eventId }) => eventId));
  return claimed.length === JOBS_PER_CLAIM || events.size >= EVENTS_PER_CLAIM;
}

async function runKind(
  runtime: Runtime,
  workers: readonly JobWorker[],
  kind: string,
  claimed: Job[],
): Promise<Outcome[]> {
  let failures: ReadonlyMap<string, unknown>;
  try {
    const worker = workers.find((each) => each.kind === kind);
    if (!worker) throw new Error(`No manifest has a worker for "${kind}".`);
    failures = await worker.handle(systemContext(runtime), claimed);
  } catch (error) {
    failures = new Map(claimed.map(({ id }) => [id, error]));
  }
  return claimed.map((job) =>
    failures.has(job.id)
      ? outcomeOfError(runtime, job, failures.get(job.id))
      : { id: job.id, attempt: job.attempts, status: "done" },
  );
}

async function settle({ db, wakeJobs }: Runtime, outcomes: Outcome[]): Promise<void> {
  const now = Date.now();
  const record = sql`update ${jobs} set
      status = outcome.value ->> 'status',
      claimed = 0,
      attempts = attempts - coalesce(outcome.value ->> 'refunded', 0),
      due_at = ${now} + coalesce(outcome.value ->> 'waitMs', 0),
      last_error = outcome.value ->> 'error',
      finished_at = iif(outcome.value ->> 'status' = 'pending', null, ${now})
    from json_each(${JSON.stringify(outcomes)}) as outcome
    where ${jobs.id} = outcome.value ->> 'id' and ${jobs.attempts} = outcome.value ->> 'attempt'
      and ${jobs.claimed}`;
  // Left unrecorded, a job that is done would run again once its claim lapsed.
  await repeatable(() => db.run(record));
  const delays = outcomes.flatMap(({ waitMs }) => (waitMs && waitMs <= SOON ? waitMs : []));
  for (const seconds of new Set(delays.map((ms) => Math.ceil(ms / SECOND)))) wakeJobs(seconds);
}

/**
 * A job still pending after its last attempt means that its consumer died, perhaps because of the
 * job.
 */
async function giveUpOn(runtime: Runtime, spent: readonly Job[]): Promise<void> {
  if (spent.length === 0) return;
  const cause = new PermanentFailure("Its last attempt never finished.");
  await settle(
    runtime,
    spent.map((job) => outcomeOfError(runtime, job, cause)),
  );
}

/** Claims and runs some of the due jobs. If more may be due, it wakes the queue again. */
export async function runDueJobs(runtime: Runtime, workers: readonly JobWorker[]): Promise<void> {
  const costlyKinds = workers.filter(({ costly }) => costly).map(({ kind }) => kind);
  const claimed = await claim(runtime, costlyKinds);
  if (isFull(claimed, costlyKinds)) runtime.wakeJobs();
  await giveUpOn(
    runtime,
    claimed.filter(({ attempts }) => attempts > MAX_ATTEMPTS),
  );
  const runnable = claimed.filter(({ attempts }) => attempts <= MAX_ATTEMPTS);
  for (const [kind, ofKind] of Map.groupBy(runnable, (job) => job.kind)) {
    await settle(runtime, await runKind(runtime, workers, kind, ofKind));
  }
}

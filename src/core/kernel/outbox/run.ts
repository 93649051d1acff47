import { type SQL, sql } from "drizzle-orm";
import { repeatable } from "../../../platform/outage.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { inList } from "../../../platform/sql.ts";
import { MINUTE, SECOND } from "../../../platform/time.ts";
import { systemContext } from "../context.ts";
import type { Job } from "./kinds.ts";
import { type Outcome, outcomeOfError, PermanentFailure } from "./outcomes.ts";
import { jobPauses, jobs } from "./tables.ts";
import { type JobWorker, USUAL_POLICY } from "./workers.ts";

const JOBS_PER_CLAIM = 100;
const EVENTS_PER_CLAIM = 2;
/** As long as a consumer may run, so that no job is claimed while its first claimant is alive. */
const CLAIM_LASTS = 15 * MINUTE;
/** A retry due within this is woken by the queue. A later one waits for the sweep. */
const SOON = MINUTE;

/** A busy consumer looks for urgent jobs this often, for a minute. By then cron has looked too. */
const LOOK_EVERY = 3 * SECOND;
const MAX_LOOKS = 20;

const ANY_JOB = sql`bulk in (0, 1)`;

/** One statement, so that however many consumers run at once, each job goes to one of them. */
async function claim(
  { db, now }: Runtime,
  costlyKinds: readonly string[],
  which: SQL,
): Promise<Job[]> {
  const first = sql`select id, bulk, due_at,
      iif(${inList(sql`kind`, costlyKinds)}, event_id, null) as costly_at from ${jobs}
    where status = 'pending' and ${which} and due_at <= ${now}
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
  return claimed.sort((a, b) => Number(a.bulk) - Number(b.bulk) || a.createdAt - b.createdAt);
}

function isFull(claimed: readonly Job[], costlyKinds: readonly string[]): boolean {
  const costly = claimed.filter(({ kind }) => costlyKinds.includes(kind));
  const events = new Set(costly.map(({ eventId }) => eventId));
  return claimed.length === JOBS_PER_CLAIM || events.size >= EVENTS_PER_CLAIM;
}

async function runKind(
  runtime: Runtime,
  worker: JobWorker | undefined,
  claimed: Job[],
): Promise<void> {
  const { attempts, jitter } = worker ?? USUAL_POLICY;
  // One draw for all, so that jobs that failed together are tried again together.
  const retries = { attempts, stretch: 1 - jitter * Math.random() };
  const { spent = [], runnable = [] } = Object.groupBy(claimed, (job) =>
    job.attempts > attempts ? "spent" : "runnable",
  );
  // A job still pending after its last attempt means that its consumer died, perhaps because of it.
  const died = new PermanentFailure("Its last attempt never finished.");
  await settle(
    runtime,
    spent.map((job) => outcomeOfError(runtime, job, died, retries)),
  );
  if (runnable.length === 0) return;

  let failures: ReadonlyMap<string, unknown>;
  try {
    if (!worker) throw new Error(`No manifest has a worker for "${claimed[0]?.kind}".`);
    failures = await worker.handle(systemContext(runtime), runnable);
  } catch (error) {
    failures = new Map(runnable.map(({ id }) => [id, error]));
  }
  const outcomes = runnable.map(
    (job): Outcome =>
      failures.has(job.id)
        ? outcomeOfError(runtime, job, failures.get(job.id), retries)
        : { id: job.id, attempt: job.attempts, status: "done" },
  );
  await settle(runtime, outcomes);
}

async function settle({ db, wakeJobs }: Runtime, outcomes: Outcome[]): Promise<void> {
  if (outcomes.length === 0) return;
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

async function runClaim(
  runtime: Runtime,
  workers: readonly JobWorker[],
  claimed: Job[],
): Promise<void> {
  for (const [kind, ofKind] of Map.groupBy(claimed, (job) => job.kind)) {
    await runKind(
      runtime,
      workers.find((worker) => worker.kind === kind),
      ofKind,
    );
  }
}

/** Says whether `work` ended within the time. */
function endsWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false);
    const end = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    work.then(end, end);
  });
}

/** The queue adds a consumer only between batches, so a sign-in link would wait behind slow `work`. */
async function runUrgentDuring(
  work: Promise<void>,
  runtime: Runtime,
  workers: readonly JobWorker[],
): Promise<void> {
  const kinds = workers.filter(({ urgent }) => urgent).map(({ kind }) => kind);
  const isUrgent = sql`bulk = 0 and ${inList(sql`+kind`, kinds)}`;
  for (let looks = 0; looks < MAX_LOOKS && !(await endsWithin(work, LOOK_EVERY)); looks++) {
    const later = { ...runtime, now: Date.now() };
    await runClaim(later, workers, await claim(later, [], isUrgent));
  }
}

/** Claims and runs some of the due jobs. If more may be due, it wakes the queue again. */
export async function runDueJobs(runtime: Runtime, workers: readonly JobWorker[]): Promise<void> {
  const costlyKinds = workers.filter(({ costly }) => costly).map(({ kind }) => kind);
  const claimed = await claim(runtime, costlyKinds, ANY_JOB);
  if (isFull(claimed, costlyKinds)) runtime.wakeJobs();
  const work = runClaim(runtime, workers, claimed);
  await runUrgentDuring(work, runtime, workers).catch((error: unknown) =>
    runtime.log.error("could not run urgent jobs", error),
  );
  await work;
}

import { sql } from "drizzle-orm";
import { mapConcurrently } from "../../platform/concurrency.ts";
import { repeatable } from "../../platform/outage.ts";
import type { Runtime } from "../../platform/runtime.ts";
import { inList } from "../../platform/sql.ts";
import { MINUTE, SECOND } from "../../platform/time.ts";
import { type Context, systemContext } from "../context.ts";
import type { Job, JobKind } from "./kinds.ts";
import { Hopeless, MOST_ATTEMPTS, type Outcome, outcomeOfError } from "./outcomes.ts";
import { jobPauses, jobs } from "./tables.ts";

const JOBS_PER_CLAIM = 100;
/** These cost up to 400 queries for each event, of the 1,000 that a run may make. */
const WORKED_PER_EVENT: JobKind[] = [
  "mailing-list.sync",
  "registration.changed",
  "waitlist.refill",
];
const EVENTS_PER_CLAIM = 2;
/** As long as a consumer may run, so that no job is claimed while its first claimant is alive. */
const CLAIM_LASTS = 15 * MINUTE;
/** A retry due within this is woken by the queue. A later one waits for the sweep. */
const SOON = MINUTE;

/** Does a claim's jobs of one kind together, and returns the error of each that failed, by id. */
export type JobHandler<Kind extends JobKind> = (
  ctx: Context,
  claimed: readonly Job<Kind>[],
) => Promise<ReadonlyMap<string, unknown>>;

export type JobHandlers = { readonly [Kind in JobKind]: JobHandler<Kind> };

/** Runs `work` on each job, a few at a time, and collects the failures for a handler to return. */
export async function tryEach<Item extends { id: string }>(
  claimed: readonly Item[],
  work: (job: Item) => Promise<unknown>,
): Promise<Map<string, unknown>> {
  const failures = new Map<string, unknown>();
  await mapConcurrently(claimed, async (job) => {
    try {
      await work(job);
    } catch (error) {
      failures.set(job.id, error);
    }
  });
  return failures;
}

/** One statement, so that however many consumers run at once, each job goes to one of them. */
async function claim({ db, now }: Runtime): Promise<Job[]> {
  const first = sql`select id, bulk, due_at,
      iif(${inList(sql`kind`, WORKED_PER_EVENT)}, event_id, null) as costly_at from ${jobs}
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
  return (claimed as Job[]).sort((a, b) => a.createdAt - b.createdAt);
}

function isFull(claimed: readonly Job[]): boolean {
  const costly = claimed.filter(({ kind }) => WORKED_PER_EVENT.includes(kind));
  const events = new Set(costly.map(({ eventId }) => eventId));
  return claimed.length === JOBS_PER_CLAIM || events.size >= EVENTS_PER_CLAIM;
}

async function runKind<Kind extends JobKind>(
  runtime: Runtime,
  handlers: JobHandlers,
  kind: Kind,
  claimed: Job<Kind>[],
): Promise<Outcome[]> {
  let failures: ReadonlyMap<string, unknown>;
  try {
    failures = await handlers[kind](systemContext(runtime), claimed);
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

/** Only a consumer that died leaves a job pending after its last attempt, and the job may be why. */
async function giveUpOn(runtime: Runtime, spent: readonly Job[]): Promise<void> {
  if (spent.length === 0) return;
  const cause = new Hopeless("Its last attempt never finished.");
  await settle(
    runtime,
    spent.map((job) => outcomeOfError(runtime, job, cause)),
  );
}

/** Claims and runs some of the due jobs. If more may be due, it wakes the queue again. */
export async function runDueJobs(runtime: Runtime, handlers: JobHandlers): Promise<void> {
  const claimed = await claim(runtime);
  if (isFull(claimed)) runtime.wakeJobs();
  await giveUpOn(
    runtime,
    claimed.filter(({ attempts }) => attempts > MOST_ATTEMPTS),
  );
  const runnable = claimed.filter(({ attempts }) => attempts <= MOST_ATTEMPTS);
  for (const [kind, ofKind] of Map.groupBy(runnable, (job) => job.kind)) {
    await settle(runtime, await runKind(runtime, handlers, kind, ofKind));
  }
}

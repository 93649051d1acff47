import { count, desc, eq, lt, type SQL, sql } from "drizzle-orm";
import { guard, type Step, watched } from "../../../platform/batch.ts";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { auditStep } from "../audit/record.ts";
import type { Context } from "../context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../paging.ts";
import { authorize } from "../rights/authorize.ts";
import { all } from "../rights/grants.ts";
import type { Job } from "./kinds.ts";
import { outboxRefusals } from "./refusals.ts";
import { jobs } from "./tables.ts";

/** At an event, its jobs. With none, every job, which needs a deployment-wide role. */
type Scope = Context & { event?: { id: string } };

export type JobSummary = Omit<Job, "payload">;

// Spelt as the partial indexes spell them, so that the jobs that are done are never scanned.
const IN_STATE = {
  pending: sql`status = 'pending'`,
  failed: sql`status = 'failed' and finished_at is not null`,
};

function inScope(ctx: Scope, kind?: string): SQL {
  authorize(ctx, all("jobs:manage"));
  return allOf(
    ctx.event && eq(jobs.eventId, ctx.event.id),
    kind === undefined ? undefined : sql`${jobs.kind} = ${kind}`,
  );
}

/** Newest first. */
export async function listJobs(
  ctx: Scope,
  request: PageRequest & { status: keyof typeof IN_STATE; kind?: string | undefined },
): Promise<Page<JobSummary>> {
  const scope = inScope(ctx, request.kind);
  const before = readCursor(request, idSchema);
  const rows = await ctx.db
    .select()
    .from(jobs)
    .where(allOf(scope, IN_STATE[request.status], before ? lt(jobs.id, before) : undefined))
    // The plus keeps SQLite from walking the primary key through the whole table.
    .orderBy(desc(sql`+${jobs.id}`))
    .limit(request.limit + 1);
  const summaries = rows.map(({ payload: _, ...summary }) => summary);
  return toPage(summaries, request, ({ id }) => id);
}

function startAfreshStep({ db, now, wakeJobs }: Context, which: SQL): Step {
  const afresh = { status: "pending", attempts: 0, dueAt: now, finishedAt: null } as const;
  return watched(db.update(jobs).set(afresh).where(which), wakeJobs);
}

/** For a job that has failed for good, or that is waiting out its back-off. */
export async function retryJob(ctx: Scope, id: string): Promise<void> {
  const theJob = allOf(inScope(ctx), eq(jobs.id, id));
  const isRetryable = sql`status <> 'done' and not claimed`;
  await ctx.db.batch([
    guard(anyRow(jobs, theJob), outboxRefusals.job_not_found()),
    guard(anyRow(jobs, theJob, isRetryable), outboxRefusals.job_not_retryable()),
    startAfreshStep(ctx, theJob),
    auditStep(ctx, "job.retried", { target: id }),
  ]);
}

export async function retryFailedJobs(
  ctx: Scope,
  { kind, dryRun }: { kind?: string | undefined; dryRun: boolean },
): Promise<{ dryRun: boolean; retried: number }> {
  const failed = allOf(inScope(ctx, kind), IN_STATE.failed);
  const [[counted]] = await ctx.db.batch([
    ctx.db.select({ count: count() }).from(jobs).where(failed),
    !dryRun && [
      startAfreshStep(ctx, failed),
      auditStep(ctx, "jobs.retried", { details: { kind } }),
    ],
  ]);
  return { dryRun, retried: counted?.count ?? 0 };
}

import * as z from "zod";
import * as manage from "../../core/kernel/outbox/manage.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { flag, pageOf, paging, route } from "../framework/route.ts";

const jobSchema = z
  .object({
    id: idSchema,
    kind: z.string(),
    eventId: idSchema.nullable(),
    status: z.enum(["pending", "done", "failed"]),
    attempts: z.int(),
    lastError: z.string().nullable().describe("Why the last attempt failed."),
    dueAt: instant,
    createdAt: instant,
    finishedAt: instant.nullable(),
  })
  .meta({ id: "Job" });

const access = [all("jobs:manage")] as const;
const kind = z.string().max(100).optional();

const listing = {
  method: "GET",
  access,
  query: z.strictObject({
    ...paging,
    kind,
    status: z.enum(["failed", "pending"]).default("failed"),
  }),
  reply: pageOf(jobSchema),
} as const;

const retryingAll = {
  method: "POST",
  access,
  query: z.strictObject({ kind, dryRun: flag }),
  reply: z.object({ dryRun: z.boolean(), retried: z.int() }),
} as const;

export const listJobs = route({
  ...listing,
  path: "/api/v1/jobs",
  summary: "List the deployment's failed or pending jobs",
  handle: ({ ctx, query }) => manage.listJobs(ctx, query),
});

export const retryJob = route({
  method: "POST",
  path: "/api/v1/jobs/{job}/retry",
  summary: "Retry a job",
  access,
  handle: ({ ctx, params }) => manage.retryJob(ctx, params.job),
});

export const retryFailedJobs = route({
  ...retryingAll,
  path: "/api/v1/jobs/retry",
  summary: "Retry every failed job",
  handle: ({ ctx, query }) => manage.retryFailedJobs(ctx, query),
});

export const listEventJobs = route({
  ...listing,
  path: "/api/v1/events/{event}/jobs",
  summary: "List an event's failed or pending jobs",
  handle: ({ ctx, query }) => manage.listJobs(ctx, query),
});

export const retryEventJob = route({
  method: "POST",
  path: "/api/v1/events/{event}/jobs/{job}/retry",
  summary: "Retry one of an event's jobs",
  access,
  handle: ({ ctx, params }) => manage.retryJob(ctx, params.job),
});

export const retryFailedEventJobs = route({
  ...retryingAll,
  path: "/api/v1/events/{event}/jobs/retry",
  summary: "Retry every failed job of an event",
  handle: ({ ctx, query }) => manage.retryFailedJobs(ctx, query),
});

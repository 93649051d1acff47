import { mapConcurrently } from "../../../platform/concurrency.ts";
import type { Context } from "../context.ts";
import type { Job, JobKind } from "./kinds.ts";

/** Does a claim's jobs of one kind together, and returns the error of each that failed, by id. */
export type JobHandler<Payload> = (
  ctx: Context,
  claimed: readonly Job<Payload>[],
) => Promise<ReadonlyMap<string, unknown>>;

export interface JobPolicy {
  /** It can cost 400 queries for each event, of the 1,000 that a run may make. */
  costly: boolean;
  /** Unless it is bulk, it does not wait for a consumer that is busy with other jobs. */
  urgent: boolean;
  attempts: number;
  /** The share of a retry's wait that is left out at random. */
  jitter: number;
}

export const USUAL_POLICY: JobPolicy = { costly: false, urgent: false, attempts: 12, jitter: 0 };

export interface JobWorker extends JobPolicy {
  kind: string;
  handle: JobHandler<object>;
}

/** Says who does the jobs of a kind, for a manifest's `jobs`. */
export function jobWorker<Payload extends object>(
  kind: JobKind<Payload>,
  handle: JobHandler<Payload>,
  policy: Partial<JobPolicy> = {},
): JobWorker {
  return { kind, handle: handle as JobHandler<object>, ...USUAL_POLICY, ...policy };
}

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

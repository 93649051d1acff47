import { rootError, ServiceError } from "../../../platform/errors.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { SettingsError } from "../../../platform/settings.ts";
import { HOUR, SECOND } from "../../../platform/time.ts";
import type { Job } from "./kinds.ts";
import { pauseAskedBy } from "./throttling.ts";

/** In place of a job's error: there was nothing to do any more, and this is why. */
export class Skipped extends Error {}

/** In place of a job's error: trying again is no use until someone has put this right. */
export class PermanentFailure extends Error {}

/** In place of a job's error: its turn has not come, and this is why. No attempt is used. */
export class Postponed extends Error {
  readonly waitMs: number;

  constructor(reason: string, waitMs: number) {
    super(reason);
    this.waitMs = waitMs;
  }
}

export interface Retries {
  attempts: number;
  /** What the wait before a retry is multiplied by. */
  stretch: number;
}

export interface Outcome {
  id: string;
  /** Which claim this is the outcome of. */
  attempt: number;
  status: Job["status"];
  /** The attempt does not count. */
  refunded?: true;
  waitMs?: number;
  error?: string;
}

export function outcomeOfError(
  { log }: Runtime,
  job: Job,
  error: unknown,
  { attempts, stretch }: Retries,
): Outcome {
  const cause = rootError(error).message.slice(0, 500);
  const outcome = { id: job.id, attempt: job.attempts, error: cause };
  if (error instanceof Skipped) return { ...outcome, status: "done" };

  const pause = error instanceof Postponed ? error.waitMs : pauseAskedBy(error);
  if (pause !== undefined) {
    return { ...outcome, status: "pending", refunded: true, waitMs: Math.max(pause, SECOND) };
  }

  const failure = error instanceof ServiceError ? error.failure : undefined;
  const isPermanent =
    error instanceof PermanentFailure ||
    error instanceof SettingsError ||
    failure?.retryable === false;
  const isFinal = isPermanent || job.attempts >= attempts;
  const fields = { jobId: job.id, kind: job.kind, attempt: job.attempts };
  if (failure && !isFinal) log.warn("job will be retried", { ...fields, cause });
  else log.error("job failed", error, fields);
  if (isFinal) return { ...outcome, status: "failed" };

  const backOff = stretch * Math.min(10 * SECOND * 2 ** (job.attempts - 1), 6 * HOUR);
  const waitMs = Math.ceil(Math.max(backOff, failure?.retryAfterMs ?? 0));
  return { ...outcome, status: "pending", waitMs };
}

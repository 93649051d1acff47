import type { Hono } from "hono";
import { problemResponse } from "./api/framework/problem.ts";
import { runDueJobs } from "./core/kernel/outbox/run.ts";
import { refusals } from "./core/kernel/refusals.ts";
import type { HttpEnv } from "./http/exchange.ts";
import { runSchedule } from "./jobs/schedule.ts";
import { JOB_WORKERS } from "./jobs/workers.ts";
import type { Env, WakeUp } from "./platform/bindings.ts";
import { createRuntime, type LocalMode } from "./platform/runtime.ts";
import { SettingsError } from "./platform/settings.ts";

export interface Worker extends ExportedHandler<Env, WakeUp> {
  fetch(request: Request, env: Env, execution: ExecutionContext): Promise<Response>;
  queue(batch: MessageBatch<WakeUp>, env: Env, execution: ExecutionContext): Promise<void>;
  scheduled(trigger: ScheduledController, env: Env, execution: ExecutionContext): Promise<void>;
}

/** The Worker's three entrances. Only the local entry point passes `local`. */
export function createWorker(app: Hono<HttpEnv>, local?: LocalMode): Worker {
  return {
    async fetch(request, env, execution) {
      try {
        return await app.fetch(request, createRuntime(env, execution, local), execution);
      } catch (error) {
        if (!(error instanceof SettingsError)) throw error;
        return problemResponse(refusals.not_configured({ message: error.message }));
      }
    },

    // However many wake-ups came, they say the same thing: look for due jobs.
    queue: (_batch, env, execution) =>
      runDueJobs(createRuntime(env, execution, local), JOB_WORKERS),

    scheduled: ({ cron }, env, execution) =>
      runSchedule(createRuntime(env, execution, local), cron),
  };
}

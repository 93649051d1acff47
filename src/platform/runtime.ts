import type { Env } from "./bindings.ts";
import { type Database, openDatabase } from "./database.ts";
import { newId } from "./ids.ts";
import { createLogger, type Logger } from "./log.ts";
import { requiredSettings, type Settings } from "./settings.ts";
import { type Kv, type R2, reachKv, reachR2 } from "./stores.ts";
import { wakeSoon } from "./wake-ups.ts";

/** What one request, queue delivery or cron run has to work with. */
export interface Runtime {
  env: Env;
  settings: Settings;
  db: Database;
  /** Use these and not `env`'s own, whose failures would be taken for ours. */
  kv: Kv;
  r2: R2;
  /** Read once, so that every rule in a request judges by the same instant. */
  now: number;
  requestId: string;
  log: Logger;
  /** True only under the local entry point, which is never deployed. No setting turns it on. */
  isLocal: boolean;
  /** Finishes work after the reply. A failure is logged and fails nothing. */
  defer(work: Promise<unknown>): void;
  /** Tells the queue that outbox jobs are due, or will be after a delay. */
  wakeJobs(delaySeconds?: number): void;
}

/** What the local entry point changes. */
export interface LocalMode {
  database: D1Database;
}

export function createRuntime(env: Env, execution: ExecutionContext, local?: LocalMode): Runtime {
  const settings = requiredSettings(env);
  const now = Date.now();
  const requestId = newId(now);
  const log = createLogger(requestId, settings.LOG_LEVEL);
  const defer = (work: Promise<unknown>): void =>
    execution.waitUntil(work.catch((error) => log.error("deferred work failed", error)));

  return {
    env,
    settings,
    db: openDatabase(local?.database ?? env.DB),
    kv: reachKv(env.KV),
    r2: reachR2(env.FILES),
    now,
    requestId,
    log,
    isLocal: local !== undefined,
    defer,
    wakeJobs(delaySeconds) {
      const message = { requestId };
      defer(delaySeconds ? env.JOBS.send(message, { delaySeconds }) : wakeSoon(env.JOBS, message));
    },
  };
}

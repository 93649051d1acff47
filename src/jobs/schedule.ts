import { sweptProbeWorker } from "../core/features/health/background.ts";
import { systemContext } from "../core/kernel/context.ts";
import type { Task } from "../core/kernel/manifest.ts";
import { runDueJobs } from "../core/kernel/outbox/run.ts";
import { MANIFESTS } from "../core/manifests.ts";
import { eraseEndedEvents } from "../core/workflows/privacy/retention.ts";
import type { Runtime } from "../platform/runtime.ts";
import { JOB_WORKERS } from "./workers.ts";

/** Takes up retries that have come due, and jobs whose wake-up the queue lost. */
const sweepOutbox: Task = (ctx) => runDueJobs(ctx, [sweptProbeWorker, ...JOB_WORKERS]);

function tasksDue(when: "everyMinute" | "hourly"): Record<string, Task> {
  return Object.assign({}, ...MANIFESTS.map(({ schedule }) => schedule?.[when]));
}

/** The keys are the `crons` of `wrangler.toml`. The two tasks named here need all of the manifests. */
export const SCHEDULE: Readonly<Record<string, Readonly<Record<string, Task>>>> = {
  "* * * * *": { ...tasksDue("everyMinute"), sweepOutbox },
  "17 * * * *": { ...tasksDue("hourly"), eraseEndedEvents },
};

/** One task's failure does not keep the others from running, but it does fail the run. */
export async function runSchedule(runtime: Runtime, cron: string): Promise<void> {
  const tasks = SCHEDULE[cron];
  if (!tasks) throw new Error(`No task is scheduled for "${cron}".`);
  const failed: string[] = [];
  for (const [name, task] of Object.entries(tasks)) {
    try {
      await task(systemContext(runtime));
    } catch (error) {
      runtime.log.error("scheduled task failed", error, { task: name });
      failed.push(name);
    }
  }
  if (failed.length > 0) throw new Error(`Scheduled tasks failed: ${failed.join(", ")}.`);
}

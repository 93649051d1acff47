import { forgetEndedSessions } from "../core/accounts/end-sessions.ts";
import { expireAndRefill } from "../core/admissions/refill.ts";
import { type Context, systemContext } from "../core/context.ts";
import { forgetOldEntries } from "../core/discord/bot-queue.ts";
import { keepFlagsRegistered } from "../core/discord/linked-roles.ts";
import { sweepOrphans } from "../core/files/orphans.ts";
import { forgetOldIdempotencyKeys } from "../core/idempotency/once.ts";
import { forgetOldSignIns } from "../core/identities/flows.ts";
import { forgetExpiredLinks } from "../core/links/links.ts";
import { forgetOldSends } from "../core/mail/deliveries.ts";
import { sendReminders } from "../core/mail/reminders.ts";
import { reconcileMailingLists } from "../core/mailing-lists/queue.ts";
import { forgetDoneJobs } from "../core/outbox/clean-up.ts";
import { runDueJobs } from "../core/outbox/run.ts";
import { eraseEndedEvents } from "../core/privacy/retention.ts";
import { forgetLapsedThrottles } from "../core/throttle/throttle.ts";
import { forgetOldDistances } from "../core/travel/distances.ts";
import type { Runtime } from "../platform/runtime.ts";
import { JOB_HANDLERS } from "./handlers.ts";

/** Safe to run twice at once, and bounded so that it fits one invocation. */
type Task = (ctx: Context) => Promise<void>;

/** Takes up retries that have come due, and jobs whose wake-up the queue lost. */
const sweepOutbox: Task = (ctx) => runDueJobs(ctx, JOB_HANDLERS);

/** The keys are the `crons` of `wrangler.toml`. */
export const SCHEDULE: Readonly<Record<string, Readonly<Record<string, Task>>>> = {
  "* * * * *": {
    expireAndRefill,
    sweepOutbox,
  },
  "17 * * * *": {
    sendReminders,
    reconcileMailingLists,
    eraseEndedEvents,
    forgetDoneJobs,
    forgetOldSends,
    forgetOldDistances,
    forgetEndedSessions,
    forgetExpiredLinks,
    forgetOldSignIns,
    forgetOldEntries,
    keepFlagsRegistered,
    forgetLapsedThrottles,
    forgetOldIdempotencyKeys,
    sweepOrphans,
  },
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

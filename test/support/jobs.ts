import { ok, stranger } from "./http.ts";
import worker from "./worker.ts";
import { createExecutionContext, env, waitOnExecutionContext } from "./workerd.ts";

export const EVERY_MINUTE = "* * * * *";
export const HOURLY = "17 * * * *";

export async function runCron(cron = EVERY_MINUTE) {
  const execution = createExecutionContext();
  await worker.scheduled({ cron, scheduledTime: Date.now() }, env, execution);
  await waitOnExecutionContext(execution);
}

const POLL_MS = 15;
const POLLS_BEFORE_GIVING_UP = 2000;

/**
 * Waits until the local queue has done every job that is due or claimed. It runs none itself, and
 * wakes the queue only for jobs that were put off, whose delay a moved clock does not shorten.
 */
export async function jobsSettled() {
  const unfinished = env.DB.prepare(
    `select count(*) as count, total(claimed) as running, group_concat(distinct kind) as kinds,
       total(due_at > created_at or kind in (select kind from job_pauses)) as putOff
     from jobs where status = 'pending' and (claimed or
       (due_at <= ?1 and kind not in (select kind from job_pauses where until > ?1)))`,
  );
  let [countBefore, idlePolls] = [0, 0];
  for (;;) {
    const { count, running, kinds, putOff } = await unfinished.bind(Date.now()).first();
    if (count === 0) return;
    idlePolls = count === countBefore ? idlePolls + 1 : 0;
    countBefore = count;
    if (idlePolls > POLLS_BEFORE_GIVING_UP)
      throw new Error(`Jobs are stuck: ${count} of ${kinds}.`);
    if (putOff && !running && idlePolls % 10 === 1) await env.JOBS.send({ requestId: "test" });
    await new Promise((resolve) => setTimeout(resolve, count > 500 ? 10 * POLL_MS : POLL_MS));
  }
}

/** The mail that an address has had, newest first, once the queue has caught up. */
export async function mailTo(address) {
  await jobsSettled();
  return ok(stranger.get(`/dev/mail?to=${encodeURIComponent(address)}`));
}

/** The token of the newest link of this purpose that was mailed to the address. */
export async function linkTokenFor(address, purpose) {
  const pattern = new RegExp(`/links/${purpose}#token=(\\w+)`);
  const token = (await mailTo(address)).map(({ text }) => pattern.exec(text)?.[1]).find(Boolean);
  if (!token) throw new Error(`No ${purpose} link was mailed to ${address}.`);
  return token;
}

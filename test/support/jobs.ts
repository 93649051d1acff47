import worker from "../../src/local/index.ts";
import { ok, stranger } from "./http.ts";
import { createExecutionContext, env, waitOnExecutionContext } from "./workerd.ts";

export const EVERY_MINUTE = "* * * * *";
export const HOURLY = "17 * * * *";

export async function runCron(cron = EVERY_MINUTE) {
  const execution = createExecutionContext();
  await worker.scheduled({ cron, scheduledTime: Date.now() }, env, execution);
  await waitOnExecutionContext(execution);
}

/** Waits until the local queue has done every job that is due or claimed. It runs none itself. */
export async function jobsSettled() {
  const unfinished = env.DB.prepare(
    "select count(*) as n from jobs where status = 'pending' and (due_at <= ? or (attempts > 0 and last_error is null))",
  );
  while (await unfinished.bind(Date.now()).first("n")) {
    await new Promise((resolve) => setTimeout(resolve, 15));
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

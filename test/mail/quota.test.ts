import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { DAY, HOUR, MINUTE } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import { crowd, newEvent, person, uniqueEmail } from "../support/fixtures.ts";
import { ok, stranger } from "../support/http.ts";
import { jobsSettled, mailTo, runCron } from "../support/jobs.ts";
import { restoreSettings, useSettings } from "../support/settings.ts";
import { env } from "../support/workerd.ts";
import { deliveries, post, saveTemplate, sendAndWait } from "./helpers.ts";
import { resendError, useResend } from "./providers.ts";

let event: Awaited<ReturnType<typeof newEvent>>;

beforeEach(async () => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  event = await newEvent();
  await saveTemplate(event, "news");
  await jobsSettled();
});

afterEach(async () => {
  restoreSettings();
  await env.DB.exec("delete from job_pauses; delete from jobs; delete from throttles");
});

const release = (query = "", body = {}) =>
  ok(event.organizer.post(`${event.url}/decisions/release${query}`, body));

async function decided(people) {
  await crowd(event, people);
  const reject = "update registrations set decision = 'rejected' where event_id = ?";
  await env.DB.prepare(reject).bind(event.id).run();
}

async function askForLink(email) {
  await ok(stranger.post("/api/v1/auth/sign-in-link", { email }));
  await jobsSettled();
}

async function after(time) {
  advanceClock(time);
  await Promise.all([runCron(), runCron(), runCron()]);
  await jobsSettled();
}

/** Resend on a plan with a quota, which it counts as strictly as any provider does. */
function useResendWithQuota(quota) {
  const provider = useResend();
  provider.beforeCall = (mails) => {
    const today = provider.sent.filter(({ at }) => at > Date.now() - DAY).length;
    return today + mails.length > quota ? resendError(429, "daily_quota_exceeded") : undefined;
  };
  return provider;
}

it("spreads a release over days, as it warned, while sign-in links go at once", async () => {
  const { email } = await person();
  await decided(250);
  const provider = useResendWithQuota(150);
  useSettings({ MAIL_DAILY_QUOTA: "150" });
  const quota = { today: 120, later: 130, days: 2 };
  expect((await release("?dryRun=true")).quota).toEqual(quota);
  expect((await release("?dryRun=true", { notify: false })).quota).toBeUndefined();
  expect((await release()).quota).toEqual(quota);
  await after(0);
  expect(provider.sent).toHaveLength(120);
  const [waiting] = await deliveries(event, "status=pending");
  expect(waiting).toMatchObject({
    attempts: 0,
    cause: expect.stringContaining("daily mail quota"),
  });

  await askForLink(email);
  expect(provider.sent.at(-1).to).toBe(email);
  const news = { template: "news", filter: { and: [] } };
  const behind = await ok(event.organizer.post(`${event.url}/mail/sends?dryRun=true`, news));
  expect(behind.quota).toEqual({ today: 0, later: 250, days: 4 });

  await after(23 * HOUR);
  expect(provider.sent).toHaveLength(121);
  await after(HOUR + 2 * MINUTE);
  expect(provider.sent).toHaveLength(241);
  await after(DAY + 2 * MINUTE);
  expect(new Set(provider.sent.map(({ to }) => to)).size).toBe(251);
  expect(provider.sent).toHaveLength(251);
});

it("keeps half of the reserve from single mail that carries no link", async () => {
  const { email } = await person();
  const provider = useResendWithQuota(10);
  useSettings({ MAIL_DAILY_QUOTA: "10", MAIL_RESERVE: "4" });
  for (let count = 0; count < 10; count++) {
    await ok(post(event, { template: "news", recipients: [{ email: uniqueEmail() }] }));
  }
  await jobsSettled();
  expect(provider.sent).toHaveLength(8);
  await askForLink(email);
  expect(provider.sent.at(-1).to).toBe(email);
});

it("lets held mail go within the hour of a raised quota, unless it is no longer true", async () => {
  await decided(5);
  useSettings({ MAIL_DAILY_QUOTA: "3", MAIL_RESERVE: "1" });
  await release();
  const [{ id, to }] = await deliveries(event, "status=pending");
  const read = env.DB.prepare("select payload ->> 'registrationId' as id from jobs where id = ?");
  const registration = `${event.url}/registrations/${await read.bind(id).first("id")}`;
  await ok(
    event.organizer.put(`${registration}/decision`, { decision: "accepted", release: true }),
  );
  await jobsSettled();

  useSettings({ MAIL_DAILY_QUOTA: "100" });
  await after(HOUR + 2 * MINUTE);
  expect(await deliveries(event, "status=sent")).toHaveLength(5);
  expect(await deliveries(event, "status=skipped")).toMatchObject([{ to, template: "rejected" }]);
  expect(await mailTo(to)).toHaveLength(1);
});

it("stops a send that waits, and leaves other sends and events alone", async () => {
  await crowd(event, 5);
  useSettings({ MAIL_DAILY_QUOTA: "3", MAIL_RESERVE: "1" });
  const news = { template: "news", filter: { and: [] } };
  const mistake = await ok(post(event, news));
  await jobsSettled();
  const wanted = await ok(post(event, news));
  await jobsSettled();
  const stop = ({ organizer, url }) => organizer.post(`${url}/mail/sends/${mistake.id}/stop`);
  expect((await stop(await newEvent())).status).toBe(404);

  const stopped = { pending: 0, sent: 2, skipped: 3, failed: 0 };
  expect((await ok(stop(event))).progress).toEqual(stopped);
  useSettings({ MAIL_DAILY_QUOTA: "100" });
  await after(HOUR + 2 * MINUTE);
  expect((await ok(stop(event))).progress).toEqual(stopped);
  expect(await deliveries(event, `sendId=${wanted.id}&status=sent`)).toHaveLength(5);
});

it("gives back the places of mail that the provider refused", async () => {
  await crowd(event, 4);
  useResend().trouble = () => resendError(422, "validation_error");
  useSettings({ MAIL_DAILY_QUOTA: "4", MAIL_RESERVE: "0" });
  const news = { template: "news", filter: { and: [] } };
  await sendAndWait(event, news);
  const again = await ok(event.organizer.post(`${event.url}/mail/sends?dryRun=true`, news));
  expect(again.quota).toEqual({ today: 4, later: 0, days: 0 });
});

it("with no quota set, still uses a provider's room that is less than a batch", async () => {
  await decided(30);
  const provider = useResendWithQuota(20);
  expect((await release()).quota).toBeUndefined();
  await jobsSettled();
  expect(provider.sent).toHaveLength(20);
  await after(DAY + MINUTE);
  expect(new Set(provider.sent.map(({ to }) => to)).size).toBe(30);
  expect(provider.sent).toHaveLength(30);
});

import { parse } from "smol-toml";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { sendMailStep } from "../../src/core/model/notify/mail.ts";
import deployed from "../../src/index.ts";
import { SCHEDULE } from "../../src/jobs/schedule.ts";
import { DAY, MINUTE } from "../../src/platform/time.ts";
import wranglerToml from "../../wrangler.toml?raw";
import { sendAndWait } from "../mail/helpers.ts";
import { KEY, resendError, useResend } from "../mail/providers.ts";
import { advanceClock } from "../support/clock.ts";
import { newEvent, system, theAdmin, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { jobsSettled, mailTo, runCron } from "../support/jobs.ts";
import { restoreSettings, useSettings } from "../support/settings.ts";
import { createExecutionContext, env } from "../support/workerd.ts";

const mailOne = (event) =>
  sendAndWait(event, { template: "declined", recipients: [{ email: uniqueEmail() }] });

const listed = async (event, status) =>
  (await ok(event.organizer.get(`${event.url}/jobs?status=${status}`))).items;

beforeEach(() => {
  vi.spyOn(console, "error").mockImplementation(() => {});
});

afterEach(restoreSettings);

describe("jobs", () => {
  it("has a task for each cron of wrangler.toml, and no other", () => {
    expect(parse(wranglerToml).triggers.crons.toSorted()).toEqual(Object.keys(SCHEDULE).sort());
  });

  it("backs off, wakes the queue for a retry that is soon, and gives up after 12 attempts", async () => {
    const [event, provider] = [await newEvent(), useResend()];
    const [queue, delays] = [env.JOBS, []];
    const send = (message, options) => {
      if (!options?.delaySeconds) return queue.send(message);
      delays.push(options.delaySeconds);
      return Promise.resolve();
    };
    useSettings({ JOBS: { send } });
    provider.trouble = () => resendError(500, "application_error");
    await mailOne(event);
    expect(await listed(event, "pending")).toMatchObject([{ kind: "mail.send", attempts: 1 }]);
    for (let day = 0; day < 13; day++) {
      advanceClock(DAY);
      await jobsSettled();
    }
    expect(delays).toEqual([10, 20, 40]);
    expect(provider.calls).toHaveLength(12);
    expect(await listed(event, "failed")).toMatchObject([
      { lastError: "Resend: answered 500: application_error" },
    ]);
  });

  it("retries one failed job or all, within the caller's event", async () => {
    const [event, other, provider] = [await newEvent(), await newEvent(), useResend()];
    useSettings({ RESEND_API_KEY: "a-wrong-key" });
    for (const each of [event, event, event, other]) await mailOne(each);
    useSettings({ RESEND_API_KEY: KEY });
    const [{ id }] = await listed(event, "failed");
    expect(await outcome(other.organizer.post(`${other.url}/jobs/${id}/retry`))).toBe(
      "404 job_not_found",
    );
    expect(await outcome(event.organizer.post("/api/v1/jobs/retry"))).toBe("403 forbidden");

    await ok(event.organizer.post(`${event.url}/jobs/${id}/retry`));
    await jobsSettled();
    expect(await outcome(event.organizer.post(`${event.url}/jobs/${id}/retry`))).toBe(
      "409 job_not_retryable",
    );
    expect(await ok(event.organizer.post(`${event.url}/jobs/retry?dryRun=true`))).toEqual({
      dryRun: true,
      retried: 2,
    });
    expect(await ok(event.organizer.post(`${event.url}/jobs/retry`))).toEqual({
      dryRun: false,
      retried: 2,
    });
    await jobsSettled();
    expect(provider.sent).toHaveLength(3);
    expect(await listed(other, "failed")).toHaveLength(1);
  });

  it("keeps mail as failed, naming the setting, where a deployed Worker has no provider", async () => {
    const [ctx, to] = [{ ...system(), wakeJobs() {} }, uniqueEmail()];
    await ctx.db.batch([sendMailStep(ctx, { template: "declined", to })]);
    await deployed.queue({ messages: [] }, env, createExecutionContext());
    const { items } = await ok((await theAdmin()).get("/api/v1/jobs"));
    expect(items.find(({ eventId }) => eventId === null).lastError).toMatch(
      /^MAIL_PROVIDER is not set/,
    );
    expect(await mailTo(to)).toEqual([]);
  });

  it("takes up the job of a consumer that died", async () => {
    const [ctx, to] = [{ ...system(), wakeJobs() {} }, uniqueEmail()];
    await ctx.db.batch([sendMailStep(ctx, { template: "declined", to })]);
    await env.DB.prepare(
      "update jobs set claimed = 1, attempts = 1, due_at = ? where payload ->> 'to' = ?",
    )
      .bind(Date.now() + 15 * MINUTE, to)
      .run();
    advanceClock(16 * MINUTE);
    await runCron();
    expect(await mailTo(to)).toHaveLength(1);
  });

  it("gives up on a job whose consumer has died every time", async () => {
    const [ctx, to] = [{ ...system(), wakeJobs() {} }, uniqueEmail()];
    await ctx.db.batch([sendMailStep(ctx, { template: "declined", to })]);
    await env.DB.prepare("update jobs set claimed = 1, attempts = 12 where payload ->> 'to' = ?")
      .bind(to)
      .run();
    await runCron();
    expect(await mailTo(to)).toEqual([]);
    const [job] = (await ok((await theAdmin()).get("/api/v1/jobs?status=failed"))).items;
    expect(job).toMatchObject({ lastError: expect.stringContaining("never finished") });
  });
});

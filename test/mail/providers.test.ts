import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { HOUR, MINUTE } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import { applicant, applicants, crowd, newEvent, theAdmin } from "../support/fixtures.ts";
import { outcome } from "../support/http.ts";
import { jobsSettled, runCron } from "../support/jobs.ts";
import { restoreSettings, useSettings } from "../support/settings.ts";
import { env } from "../support/workerd.ts";
import { deliveries, NEWS, named, saveTemplate, sendAndWait } from "./helpers.ts";
import * as providers from "./providers.ts";

const json = (status, body) => () => Response.json(body, { status });

const CASES = {
  Resend: {
    use: providers.useResend,
    refusal: () => providers.resendError(422, "validation_error"),
    quota: () => providers.resendError(429, "daily_quota_exceeded"),
  },
  SES: {
    use: providers.useSes,
    refusal: json(400, { message: "Email address is not verified." }),
    quota: json(429, { message: "Daily message quota exceeded." }),
  },
  SparkPost: {
    use: providers.useSparkPost,
    refusal: json(200, {
      results: { total_accepted_recipients: 0, rcpt_to_errors: [{ message: "Bad" }] },
    }),
    quota: json(420, { errors: [{ message: "Exceed Sending Limit (daily)" }] }),
  },
  Mailtrain: {
    use: providers.useMailtrain,
    refusal: json(400, { error: "Invalid EMAIL", data: [] }),
    quota: () => new Response("Slow down", { status: 429, headers: { "retry-after": "3600" } }),
  },
  Cloudflare: {
    use: providers.useCloudflare,
    refusal: () => "E_RECIPIENT_SUPPRESSED",
    quota: () => "E_DAILY_LIMIT_EXCEEDED",
  },
};

let event: Awaited<ReturnType<typeof newEvent>>;

beforeEach(async () => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  event = await newEvent();
  await saveTemplate(event, "news");
});

afterEach(async () => {
  restoreSettings();
  await env.DB.exec("delete from job_pauses");
});

describe.each(Object.entries(CASES))("mail through %s", (name, { use, refusal, quota }) => {
  it("arrives whole, and an address that is refused fails alone", async () => {
    const provider = use();
    const good = await applicant(event, { answers: { firstName: "<b>{{x}}" } });
    const bad = await applicant(event);
    provider.trouble = (to) => (to === bad.email ? refusal() : undefined);
    await sendAndWait(event, { template: "news", recipients: named(good, bad) });

    expect(provider.sent).toMatchObject([{ to: good.email, subject: "News of Test Hacks" }]);
    const [{ text, html, headers }] = provider.sent;
    expect(text).toMatch(/^Hi <b>\{\{x\}\}\.[\s\S]*\/links\/unsubscribe#token=/);
    expect(html).toContain("Hi &lt;b&gt;{{x}}.");
    const oneClick = name === "Mailtrain" ? undefined : "List-Unsubscribe=One-Click";
    expect(headers?.["List-Unsubscribe-Post"]).toBe(oneClick);
    expect(await deliveries(event, "status=failed")).toMatchObject([
      { to: bad.email, attempts: 1, cause: expect.stringContaining(name) },
    ]);
  });

  it("waits out a quota without calling again or using up attempts", async () => {
    const provider = use();
    provider.trouble = quota;
    await crowd(event, 30);
    await sendAndWait(event, { template: "news", filter: { and: [] } });
    const calls = provider.calls.length;
    // Five run at once, and Resend is offered a batch first.
    expect(calls).toBeLessThanOrEqual(name === "Resend" ? 6 : 5);
    await sendAndWait(event, { template: "news", recipients: [{ email: "late@example.com" }] });
    await runCron();
    expect(provider.calls).toHaveLength(calls);
    expect(new Set((await deliveries(event)).map((d) => `${d.status} ${d.attempts}`))).toEqual(
      new Set(["pending 0"]),
    );

    provider.trouble = () => undefined;
    advanceClock(HOUR + MINUTE);
    await jobsSettled();
    expect(provider.sent).toHaveLength(31);
  });
});

describe("providers", () => {
  it.each([
    ["SparkPost", "<Ada>"],
    ["Mailtrain", "Ada"],
  ])("sends a template that %s keeps, with the template's own tags", async (name, FIRST_NAME) => {
    const provider = CASES[name].use();
    const tags = { FIRST_NAME: "{{ firstName }}", ROOM: "none" };
    await saveTemplate(event, "news", { ...NEWS, tags, providerTemplate: "7" });
    const recipients = named(await applicant(event, { answers: { firstName: "<Ada>" } }));
    await sendAndWait(event, { template: "news", recipients, tags: { ROOM: "12" } });
    expect(provider.sent).toMatchObject([{ template: "7", tags: { FIRST_NAME, ROOM: "12" } }]);
  });

  it("sits out a limit per second", async () => {
    const provider = providers.useResend();
    const slowDown = () =>
      providers.resendError(429, "rate_limit_exceeded", { "retry-after": "0.02" });
    provider.trouble = () => (provider.calls.length <= 3 ? slowDown() : undefined);
    await sendAndWait(event, {
      template: "news",
      recipients: named(...(await applicants(event, 2))),
    });
    expect(await deliveries(event)).toMatchObject([{ status: "sent" }, { status: "sent" }]);
  });

  it("does not repeat through Resend a mail whose reply was lost, even if reworded since", async () => {
    const provider = providers.useResend();
    provider.trouble = () => "lose the reply";
    await sendAndWait(event, { template: "news", recipients: named(await applicant(event)) });
    await saveTemplate(event, "news", { ...NEWS, body: "Reworded." });
    advanceClock(MINUTE);
    expect(await deliveries(event)).toMatchObject([{ status: "sent", attempts: 2 }]);
    expect(provider.sent).toMatchObject([{ from: "=?UTF-8?B?w4lxdWlwZQ==?= <team@example.com>" }]);
  });

  it("sends a long mail through SparkPost once, as written and untracked", async () => {
    const provider = providers.useSparkPost();
    provider.trouble = () => "lose the reply";
    await saveTemplate(event, "news", {
      subject: "For {{ firstName }}",
      body: "{{ a }}".repeat(60),
    });
    const recipients = named(await applicant(event, { answers: { firstName: "{{x}}" } }));
    await sendAndWait(event, { template: "news", recipients, tags: { a: "a".repeat(1000) } });
    advanceClock(MINUTE);
    expect(await deliveries(event)).toMatchObject([{ status: "sent", attempts: 2 }]);
    const options = { open_tracking: false, click_tracking: false };
    expect(provider.sent).toMatchObject([{ subject: "For {\u2060{x}}", options }]);
  });

  it("tells a deployment's staff what a chosen provider lacks, and no value", async () => {
    providers.useSes();
    useSettings({ SES_REGION: undefined });
    const { body, text } = await (await theAdmin()).get("/api/v1/services");
    expect(body.items[0]).toMatchObject({
      state: "incomplete",
      problems: ["SES_REGION is not set"],
    });
    expect(text).not.toContain(providers.KEY);
    expect(await outcome(event.organizer.get("/api/v1/services"))).toBe("403 forbidden");
  });
});

import { describe, expect, it, vi } from "vitest";
import { HOUR } from "../../src/platform/time.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import {
  ACCEPTED,
  applicant,
  applicants,
  CONFIRMED,
  newEvent,
  person,
} from "../support/fixtures.ts";
import { ok, outcome, stranger, tally } from "../support/http.ts";
import { HOURLY, jobsSettled, mailTo, runCron } from "../support/jobs.ts";
import { restoreSettings } from "../support/settings.ts";
import { env } from "../support/workerd.ts";
import { deliveries, NEWS, named, post, saveTemplate } from "./helpers.ts";
import { resendError, useResend } from "./providers.ts";

const EVERYONE = { and: [] };

async function eventWithNews(fields) {
  const event = await newEvent(fields);
  await saveTemplate(event, "news");
  return event;
}

describe("sending mail", () => {
  it("gives each of a list their own link, and lets the sender's tags win", async () => {
    const event = await eventWithNews();
    const [ada, guest] = [
      await applicant(event),
      await person({ role: "mentor", event, profile: { firstName: "Grace" } }),
    ];
    const recipients = [
      { email: ada.email.toUpperCase(), link: "https://example.com/a" },
      { email: guest.email, link: "https://example.com/b" },
      { email: "nobody@example.com", tags: { firstName: "You" } },
    ];
    await ok(post(event, { template: "news", recipients, tags: { eventName: "Other" } }));
    const [first] = await mailTo(ada.email);
    expect(first.subject).toBe("News of Other");
    expect(first.text).toContain("Hi Ada.\n\nRead: https://example.com/a");
    expect((await mailTo(guest.email))[0].text).toContain(
      "Hi Grace.\n\nRead: https://example.com/b",
    );
    expect((await mailTo("nobody@example.com"))[0].text).toContain("Hi You.");
  });

  it("sends to a filter once for each person and key, with a dry run and progress", async () => {
    const event = await eventWithNews();
    const [both, other] = await applicants(event, 2, (index) => ({ answers: { age: 20 + index } }));
    await applicant(event, { who: both, kind: "mentor", answers: { firstName: "Mentor" } });
    const body = { template: "news", filter: { field: "answers.age", op: "eq", value: 20 } };
    const dry = await ok(event.organizer.post(`${event.url}/mail/sends?dryRun=true`, body));
    expect(dry).toEqual({
      dryRun: true,
      id: null,
      recipients: 1,
      unsubscribed: 0,
      otherStatuses: [],
    });

    const options = { headers: { "idempotency-key": "one" } };
    const receipt = await ok(post(event, body, options));
    expect(await ok(post(event, body, options))).toEqual(receipt);
    expect(await mailTo(both.email)).toMatchObject([{ text: expect.stringContaining("Hi Ada.") }]);
    expect(await mailTo(other.email)).toEqual([]);
    const { items } = await ok(event.organizer.get(`${event.url}/mail/sends`));
    expect(items).toMatchObject([
      { id: receipt.id, progress: { pending: 0, sent: 1, skipped: 0, failed: 0 } },
    ]);
    expect(await deliveries(event, `sendId=${receipt.id}`)).toMatchObject([
      { to: both.email, template: "news" },
    ]);
    const stray = await newEvent();
    expect(await outcome(stray.organizer.get(`${stray.url}/mail/sends/${receipt.id}`))).toBe(
      "404 send_not_found",
    );
  });

  it.each([
    [{}, "400 invalid_input"],
    [{ filter: EVERYONE, recipients: [{ email: "a@example.com" }] }, "400 invalid_input"],
    [
      { recipients: [{ email: "a@example.com", link: "javascript:alert(1)" }] },
      "400 invalid_input",
    ],
    [{ filter: EVERYONE, template: "constructor" }, "404 template_not_found"],
    [
      { filter: { not: { field: "decision", op: "eq", value: "rejected" } } },
      "400 audience_unreleased",
    ],
    [{ filter: { text: "accepted", fields: ["decision"] } }, "400 audience_unreleased"],
  ])("refuses %j", async (body, expected) => {
    const event = await eventWithNews();
    await applicant(event);
    expect(await outcome(post(event, { template: "news", ...body }))).toBe(expected);
    expect(await deliveries(event)).toEqual([]);
  });

  it("sends to the interest list, with a way out", async () => {
    const event = await eventWithNews();
    const email = "curious@example.com";
    await ok(stranger.post(`${event.url}/subscribers`, { email }));
    await applicant(event);
    const receipt = await ok(post(event, { template: "news", interestList: true }));
    expect(receipt.recipients).toBe(1);
    const news = (await mailTo(email)).find(({ subject }) => subject === "News of Test Hacks");
    expect(news.text).toContain("/links/unsubscribe#token=");
  });

  it("lets anyone mail themselves, five times an hour", async () => {
    const event = await eventWithNews();
    const who = await applicant(event);
    const tries = Array.from({ length: 7 }, () =>
      who.post(`${event.url}/me/mail`, { template: "news" }),
    );
    expect(await tally(tries)).toEqual({ 202: 5, "429 throttled": 2 });
    expect(await mailTo(who.email)).toHaveLength(5);
  });

  it.each(["accepted", "promoted", "confirmed"])(
    "lets nobody mail themselves %s",
    async (template) => {
      const event = await newEvent();
      const who = await applicant(event);
      expect(await outcome(who.post(`${event.url}/me/mail`, { template }))).toBe("403 forbidden");
      expect(await mailTo(who.email)).toEqual([]);
    },
  );

  it("fails only the mail whose template breaks", async () => {
    vi.spyOn(console, "error").mockImplementation(() => {});
    const event = await newEvent();
    await saveTemplate(event, "news", { ...NEWS, body: "{{ note }}".repeat(100) });
    const recipients = [1, 9000].map((length) => ({
      email: `note-${length}@example.com`,
      tags: { note: "a".repeat(length) },
    }));
    await ok(post(event, { template: "news", recipients }));
    expect((await deliveries(event)).map(({ status }) => status).sort()).toEqual([
      "failed",
      "sent",
    ]);
  });
});

describe("unsubscribing", () => {
  it("stops one event's bulk mail, but no decision and no mail to that person alone", async () => {
    const [event, other] = [await eventWithNews(), await eventWithNews()];
    const who = await applicant(event);
    await applicant(other, { who });
    const news = { template: "news", filter: EVERYONE };
    await ok(post(event, news));
    const [, token] = /unsubscribe#token=(\S+)/.exec((await mailTo(who.email))[0].text);

    const url = `/api/v1/unsubscribe?token=${token}`;
    expect((await stranger.get(url)).headers.get("location")).toContain(
      `/links/unsubscribe#token=${token}`,
    );
    expect(await ok(post(event, news))).toMatchObject({ recipients: 1 });
    await jobsSettled();

    const headers = { "content-type": "application/x-www-form-urlencoded" };
    await ok(stranger.post(url, undefined, { raw: "List-Unsubscribe=One-Click", headers }));
    await ok(stranger.post("/api/v1/unsubscribe", { token }));
    expect(await ok(post(event, news))).toMatchObject({ recipients: 0, unsubscribed: 1 });
    await ok(post(event, { ...news, template: "rejected" }));
    await ok(post(event, { template: "news", recipients: named(who) }));
    await ok(post(other, news));
    expect(await mailTo(who.email)).toHaveLength(5);

    await ok(stranger.post("/api/v1/resubscribe", { token }));
    expect(await ok(post(event, news))).toMatchObject({ recipients: 1 });
    expect(await outcome(stranger.post("/api/v1/unsubscribe", { token: who.token }))).toBe(
      "400 invalid_link",
    );
  });
});

describe("reminders", () => {
  const remindingEvent = () =>
    newEvent({
      applicationsCloseAt: fromNow(30 * HOUR),
      rsvpDeadlineAt: fromNow(30 * HOUR),
      settings: { applicationReminderHours: 24, rsvpReminderHours: 24 },
    });

  it("go once to each person who has not answered, though cron runs twice at once", async () => {
    const event = await remindingEvent();
    const facts = [
      { submittedAt: null },
      ACCEPTED,
      {},
      CONFIRMED,
      { decision: "accepted", holdsSeat: true },
      { ...ACCEPTED, rsvpDeadlineAt: Date.now() + 99 * HOUR },
    ];
    const [draft, offered] = await applicants(event, facts.length, (index) => facts[index]);
    await applicant(await newEvent({ rsvpDeadlineAt: fromNow(30 * HOUR) }), {
      ...ACCEPTED,
      who: offered,
    });
    advanceClock(2 * HOUR);
    await runCron(HOURLY);
    expect(await deliveries(event)).toEqual([]);

    advanceClock(5 * HOUR);
    await Promise.all([runCron(HOURLY), runCron(HOURLY)]);
    advanceClock(HOUR);
    await runCron(HOURLY);
    expect(await deliveries(event)).toHaveLength(2);
    expect(await mailTo(draft.email)).toMatchObject([
      { subject: "Finish your application to Test Hacks" },
    ]);
    expect(await mailTo(offered.email)).toMatchObject([
      { subject: "Are you coming to Test Hacks?" },
    ]);
  });

  it("are dropped for someone who answers while the mail waits", async () => {
    const event = await remindingEvent();
    const { registrationId } = await applicant(event, ACCEPTED);
    const provider = useResend();
    provider.trouble = () => resendError(500, "application_error");
    advanceClock(7 * HOUR);
    await runCron(HOURLY);
    await jobsSettled();
    await env.DB.prepare("update registrations set rsvp = 'yes' where id = ?")
      .bind(registrationId)
      .run();
    provider.trouble = () => undefined;
    advanceClock(HOUR);
    expect(await deliveries(event)).toMatchObject([{ status: "skipped" }]);
    restoreSettings();
  });
});

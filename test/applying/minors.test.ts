import { eq } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { loadEvents } from "../../src/core/model/events/lookup.ts";
import { minorSql } from "../../src/core/model/forms/minors.ts";
import { registrations } from "../../src/core/model/registrations/tables.ts";
import { eventWithForm, faults, mine, save, statusOf, submit } from "../support/applying.ts";
import { newEvent, person, system, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, stranger, tally } from "../support/http.ts";
import { linkTokenFor, mailTo } from "../support/jobs.ts";

const consent = (token) => stranger.post("/api/v1/guardian-consent", { token });
const tokenFor = (address) => linkTokenFor(address, "guardian-consent");

async function minorAt(event, guardianEmail = uniqueEmail("guardian")) {
  const hacker = await person();
  const reply = await submit(hacker, event, { age: 16, guardianName: "Pat", guardianEmail });
  expect([reply.status, reply.usage.trips]).toEqual([200, 2]);
  return { ...hacker, guardianEmail, url: `${event.url}/registrations/${reply.body.id}` };
}

describe("minors", () => {
  it("are those who turn 18 after the opening day, in the event's zone", async () => {
    const questions = [
      { key: "dateOfBirth", type: "date" },
      { key: "guardianName" },
      { key: "guardianEmail", type: "email" },
    ];
    // In UTC this is already the 7th.
    const opening = { timeZone: "America/Los_Angeles", startsAt: "2027-03-06T19:00:00-08:00" };
    const event = await eventWithForm({ questions }, opening);
    const ctx = system();
    const [loaded] = await loadEvents(ctx, [event.slug]);
    for (const [dateOfBirth, minor] of [
      ["2009-03-06", false],
      ["2009-03-07", true],
    ]) {
      const draft = await ok(save(await person(), event, { dateOfBirth }));
      const [row] = await ctx.db
        .select({ minor: minorSql({ event: loaded, now: ctx.now }).mapWith(Boolean) })
        .from(registrations)
        .where(eq(registrations.id, draft.id));
      expect([draft.minor, row.minor]).toEqual([minor, minor]);
    }
  });

  it("must give a guardian other than themselves", async () => {
    const event = await newEvent();
    const hacker = await person();
    expect(await faults(submit(hacker, event, { age: 17 }))).toEqual({
      "answers.guardianName": "required",
      "answers.guardianEmail": "required",
    });
    const guardianEmail = hacker.email.replace("@", "+mum@").toUpperCase();
    expect(
      await faults(submit(hacker, event, { age: 17, guardianName: "Me", guardianEmail })),
    ).toEqual({ "answers.guardianEmail": "invalid" });
    expect((await ok(submit(hacker, event, { age: 18 }))).minor).toBe(false);
  });

  it("get consent through a link that a preview does not spend and that works once", async () => {
    const event = await newEvent();
    const minor = await minorAt(event);
    const token = await tokenFor(minor.guardianEmail);
    expect(await ok(stranger.post("/api/v1/guardian-consent/preview", { token }))).toMatchObject({
      applicantName: "Ada Example",
      event: { name: "Test Hacks" },
      consentedAt: null,
    });
    const [link] = (await mailTo(minor.guardianEmail))[0].text.match(/https:\S+/);
    for (const opened of [link, `/api/v1/guardian-consent?token=${token}`]) {
      expect((await stranger.get(opened)).usage.written).toBe(0);
    }
    expect((await statusOf(minor, event)).next).toContain("askGuardian");
    expect(await tally([consent(token), consent(token)])).toEqual({
      200: 1,
      "400 invalid_link": 1,
    });
    expect((await statusOf(minor, event)).registration.guardianConsentedAt).not.toBeNull();
    const { items } = await ok(minor.get(`${mine(event)}/history`));
    expect(items.at(-1)).toMatchObject({ action: "consented", by: "guardian" });
  });

  it("lose the consent and the old links when the guardian changes", async () => {
    const event = await newEvent();
    const minor = await minorAt(event);
    const old = await tokenFor(minor.guardianEmail);
    const other = uniqueEmail("guardian");
    await ok(save(minor, event, { guardianEmail: other }));
    await ok(consent(await tokenFor(other)));
    const back = await ok(save(minor, event, { guardianEmail: minor.guardianEmail }));
    expect(back.guardianConsentedAt).toBeNull();
    expect(await outcome(consent(old))).toBe("400 invalid_link");
    expect(await faults(save(minor, event, { guardianEmail: "" }))).toEqual({
      "answers.guardianEmail": "required",
    });
  });

  it("may ask again, up to a limit, until staff record a paper consent", async () => {
    const event = await newEvent();
    const minor = await minorAt(event);
    const resend = () => minor.post(`${mine(event)}/guardian-consent/resend`);
    expect(await tally(Array.from({ length: 7 }, resend))).toEqual({ 204: 5, "429 throttled": 2 });
    expect(await mailTo(minor.guardianEmail)).toHaveLength(6);
    await minorAt(event, minor.guardianEmail);
    await ok(event.organizer.patch(minor.url, { guardianConsented: true }));
    expect(await outcome(resend())).toBe("409 consent_not_needed");
  });
});

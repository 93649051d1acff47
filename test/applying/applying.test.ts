import { describe, expect, it } from "vitest";
import { schools } from "../../src/core/features/schools/tables.ts";
import { DAY, HOUR } from "../../src/platform/time.ts";
import { seatsTaken, subjects } from "../admissions/support.ts";
import {
  eventWithForm,
  faults,
  mine,
  putForm,
  save,
  statusOf,
  submit,
} from "../support/applying.ts";
import { advanceClock, fromNow, setClock } from "../support/clock.ts";
import {
  applicant,
  COMPLETE_ANSWERS,
  CONFIRMED,
  crowd,
  newEvent,
  person,
  system,
  uniqueEmail,
} from "../support/fixtures.ts";
import { ok, outcome, stranger, tally } from "../support/http.ts";
import { mailTo } from "../support/jobs.ts";

const withdraw = (who, event) => who.post(`${mine(event)}/withdraw`);

describe("applying", () => {
  it("goes from nothing to withdrawn within its budgets, in a crowd", async () => {
    const event = await newEvent();
    await crowd(event, 500);
    const hacker = await person({
      profile: { firstName: "Grace", city: "Oslo", mlhEmails: true },
    });
    const step = async (pending, trips) => {
      const reply = await pending;
      expect([reply.status, reply.usage.trips]).toEqual([200, trips]);
      expect(reply.usage.read).toBeLessThan(100);
      return reply.body;
    };
    expect(await step(hacker.get(`${event.url}/me`), 1)).toEqual({
      registration: null,
      others: {},
      withheld: [],
      window: { state: "open", opensAt: null, closesAt: null },
      roles: ["hacker"],
      next: ["save", "submit"],
    });
    const draft = await step(save(hacker, event, { major: "Maths", github: "g" }), 2);
    expect(draft.answers).toEqual({ firstName: "Grace", major: "Maths", github: "g" });
    const merged = await step(hacker.patch(mine(event), { answers: { github: "", age: 20 } }), 2);
    expect(merged.answers).toEqual({ firstName: "Grace", major: "Maths", age: 20 });
    expect((await step(submit(hacker, event), 2)).status).toBe("submitted");
    expect((await step(hacker.get(`${event.url}/me`), 1)).next).toEqual(["withdraw"]);
    expect((await step(withdraw(hacker, event), 2)).status).toBe("withdrawn");
    await ok(withdraw(hacker, event));
    expect((await subjects(hacker)).sort()).toEqual([
      "We have your application to Test Hacks",
      "You have withdrawn from Test Hacks",
    ]);
  });

  it("locks a submission but for its editable answers, and takes an echo of the rest", async () => {
    const event = await newEvent({ applicationsCloseAt: fromNow(HOUR) });
    const hacker = await applicant(event);
    expect(await faults(save(hacker, event, { age: 30 }))).toEqual({ "answers.age": "locked" });
    expect(await outcome(submit(hacker, event))).toBe("409 already_submitted");
    advanceClock(DAY);
    const edited = await ok(save(hacker, event, { ...COMPLETE_ANSWERS, shirtSize: "M" }));
    expect(edited).toMatchObject({ status: "submitted", answers: { shirtSize: "M" } });
  });

  it("keeps an unlocked submission complete", async () => {
    const questions = [{ key: "idea", submit: { required: true } }];
    const event = await eventWithForm({ lockOnSubmit: false, questions });
    const hacker = await person();
    await ok(hacker.post(`${mine(event)}/submit`, { answers: { idea: "A" } }));
    await ok(save(hacker, event, { idea: "B" }));
    expect(await faults(save(hacker, event, { idea: null }))).toEqual({
      "answers.idea": "required",
    });
  });

  it("moves a draft between forms of a kind, and never a submission", async () => {
    const event = await newEvent();
    await ok(putForm(event, "short", { questions: [{ key: "firstName" }, { key: "idea" }] }));
    await ok(putForm(event, "mentor", { kind: "mentor" }));
    const hacker = await person();
    await ok(save(hacker, event, { firstName: "Ada", major: "Maths", shareWithSponsors: true }));
    const moved = await ok(save(hacker, event, { idea: "Looms" }, { form: "short" }));
    expect(moved.answers).toEqual({ firstName: "Ada", idea: "Looms" });
    const back = await ok(save(hacker, event, {}, { form: "mlh" }));
    expect(back.answers).toEqual({ firstName: "Ada", major: "Maths" });
    await ok(submit(hacker, event));
    expect((await ok(save(hacker, event, {}, { form: "short" }))).form).toBe("mlh");

    expect(await outcome(save(hacker, event, {}, { form: "guest" }))).toBe("404 form_not_found");
    await ok(save(hacker, event, {}, { kind: "mentor" }));
    expect((await statusOf(hacker, event)).others).toMatchObject({ mentor: { status: "draft" } });
  });

  it("keeps extras apart from answers, within their size", async () => {
    const event = await newEvent();
    const hacker = await person();
    const keep = (extras) => save(hacker, event, {}, { extras });
    await ok(keep({ theme: { dark: null }, tab: 2 }));
    expect((await ok(keep({ tab: null }))).extras).toEqual({ theme: { dark: null } });
    expect(await faults(keep({ big: "x".repeat(32_000) }))).toEqual({ extras: "too_big" });
  });

  it("stores a school under the name that it was merged into", async () => {
    const event = await newEvent();
    const { db } = system();
    const names = { canonicalName: "Example University", canonicalFolded: "example university" };
    await db
      .insert(schools)
      .values({ list: event.id, name: "Ex U", words: " ex u", folded: "ex u", ...names });
    const hacker = await person();
    expect((await ok(save(hacker, event, { school: "EX U" }))).answers.school).toBe(
      names.canonicalName,
    );
    await ok(save(hacker, event, { school: "Ex U" }));
    expect((await ok(hacker.get(`${mine(event)}/history`))).items).toHaveLength(1);
    await ok(save(hacker, event, { school: "Elsewhere" }));
    expect((await ok(save(hacker, event, { school: "ex u" }))).answers.school).toBe(
      names.canonicalName,
    );
  });

  it("waits for a proven address where the event asks for one", async () => {
    const event = await newEvent({ settings: { requireVerifiedEmail: true } });
    const hacker = await person({ emailVerifiedAt: null });
    expect(await outcome(submit(hacker, event))).toBe("403 email_not_verified");
    expect((await statusOf(hacker, event)).next).toEqual(["verifyEmail", "save"]);
  });

  it("takes a sign-up by address alone where the form allows it, and overwrites nothing", async () => {
    const { url, organizer } = await newEvent();
    const email = uniqueEmail();
    const apply = (more) =>
      outcome(stranger.post(`${url}/applications`, { email, answers: COMPLETE_ANSWERS, ...more }));
    expect(await apply()).toBe("404 form_not_found");
    const form = await ok(organizer.get(`${url}/forms/mlh`));
    await ok(organizer.put(`${url}/forms/mlh`, { ...form, withoutSignIn: true }));
    expect(await apply()).toBe("204");
    const again = { email: email.toUpperCase(), answers: { ...COMPLETE_ANSWERS, age: 44 } };
    expect([await apply(again), await apply({ form: "guest" })]).toEqual([
      "204",
      "404 form_not_found",
    ]);
    expect((await ok(organizer.get(`${url}/registrations`))).items).toMatchObject([
      { email, status: "submitted", answers: { age: 20 } },
    ]);
    expect(await subjects({ email })).toHaveLength(1);
  });
});

describe("time", () => {
  it("takes an edit at the deadline, and none after it or before the opening", async () => {
    const event = await newEvent({
      timeZone: "America/Toronto",
      applicationsOpenAt: "2026-10-01T00:00:00-04:00",
      applicationsCloseAt: "2026-11-01T23:59:00-05:00",
    });
    const hacker = await person();
    setClock("2026-10-01T03:59:59.999Z");
    expect(await outcome(save(hacker, event, {}))).toBe("403 applications_not_open");
    setClock("2026-11-02T04:59:00.000Z");
    await ok(save(hacker, event, { major: "In time" }));
    advanceClock(1);
    expect(await outcome(save(hacker, event, { major: "Late" }))).toBe("403 applications_closed");
    expect(await outcome(submit(hacker, event))).toBe("403 applications_closed");
    expect(await statusOf(hacker, event)).toMatchObject({
      registration: { status: "draft", answers: { major: "In time" } },
      window: { state: "closed", closesAt: "2026-11-02T04:59:00.000Z" },
    });
  });

  it("extends the deadline for someone who has not started", async () => {
    const event = await newEvent({ applicationsCloseAt: fromNow(-HOUR) });
    const late = await person();
    const personalDeadlines = { applicationsCloseAt: fromNow(HOUR) };
    const draft = { email: late.email, submit: false, personalDeadlines };
    await ok(event.organizer.post(`${event.url}/registrations`, draft));
    expect(await outcome(submit(late, event))).toBe("200");
    expect(await outcome(submit(await person(), event))).toBe("403 applications_closed");
  });

  it("shows the status before, during and after the event", async () => {
    const event = await newEvent({ startsAt: fromNow(DAY), endsAt: fromNow(3 * DAY) });
    const hacker = await applicant(event, CONFIRMED);
    for (const _ of ["before", "during", "after"]) {
      expect((await statusOf(hacker, event)).next).toContain("getTicket");
      advanceClock(2 * DAY);
    }
  });
});

describe("in parallel", () => {
  it("saves of different answers all land, in one registration", async () => {
    const keys = Array.from({ length: 10 }, (_, index) => `q${index}`);
    const event = await eventWithForm({ questions: keys.map((key) => ({ key })) });
    const hacker = await person();
    expect(await tally(keys.map((key) => save(hacker, event, { [key]: key })))).toEqual({
      200: 10,
    });
    expect(Object.keys((await statusOf(hacker, event)).registration.answers)).toEqual(keys);
  });

  it("one of many submissions counts, and one mail goes", async () => {
    const event = await newEvent();
    const hacker = await person();
    const outcomes = await tally(Array.from({ length: 6 }, () => submit(hacker, event)));
    expect(outcomes).toEqual({ 200: 1, "409 already_submitted": 5 });
    expect(await subjects(hacker)).toHaveLength(1);
  });

  it.each([
    ["submit", "spoil"],
    ["spoil", "submit"],
  ])("%s and %s never leave an incomplete submission", async (...order) => {
    const event = await newEvent();
    const hacker = await applicant(event, { submittedAt: null });
    const acts = {
      submit: () => hacker.post(`${mine(event)}/submit`),
      spoil: () => save(hacker, event, { lastName: null }),
    };
    expect((await tally(order.map((act) => acts[act]())))[200]).toBe(1);
    const { status, answers } = (await statusOf(hacker, event)).registration;
    expect(status === "submitted").toBe("lastName" in answers);
  });

  it("an open event admits as many as it has seats, and a withdrawal frees one", async () => {
    const event = await newEvent({ admission: "open", seats: 3 });
    const people = await Promise.all(Array.from({ length: 8 }, () => person()));
    const replies = await Promise.all(people.map((one) => submit(one, event)));
    expect(await tally(replies)).toEqual({ 200: 3, "409 no_seat": 5 });
    const winner = replies.findIndex(({ status }) => status === 200);
    const loser = people[replies.findIndex(({ status }) => status === 409)];
    expect(replies[winner]).toMatchObject({ body: { status: "confirmed" }, usage: { trips: 2 } });
    expect((await statusOf(loser, event)).registration).toBeNull();

    await ok(withdraw(people[winner], event));
    await ok(submit(loser, event));
    expect(await outcome(submit(people[winner], event))).toBe("409 no_seat");
    expect(await seatsTaken(event)).toBe(3);
  });
});

describe("withdrawing", () => {
  it("gives up the seat and the team, and coming back starts afresh", async () => {
    const event = await newEvent();
    const hacker = await applicant(event, CONFIRMED);
    await ok(hacker.post(`${event.url}/me/team`, { name: "Loom" }));
    expect(await ok(withdraw(hacker, event))).toMatchObject({ teamId: null, rsvp: "no" });
    expect(await seatsTaken(event)).toBe(0);
    expect(await ok(submit(hacker, event))).toMatchObject({ status: "submitted", rsvp: null });
  });

  it("does not shake off a rejection, even in an open event", async () => {
    const event = await newEvent({ admission: "open" });
    const hacker = await applicant(event, { decision: "rejected", releasedDecision: "rejected" });
    await ok(withdraw(hacker, event));
    expect((await ok(submit(hacker, event))).status).toBe("rejected");
  });

  it("does not betray an unreleased rejection in an open event, nor lose it", async () => {
    const event = await newEvent({ admission: "open" });
    const hacker = await applicant(event, { ...CONFIRMED, decision: "rejected" });
    await ok(withdraw(hacker, event));
    expect((await ok(submit(hacker, event))).status).toBe("confirmed");
    const path = `${event.url}/registrations/${hacker.registrationId}`;
    expect(await ok(event.organizer.get(path))).toMatchObject({
      decision: "rejected",
      holdsSeat: true,
    });
  });

  it("is mailed, as is the submission, whose button leads to this event's page", async () => {
    const [event, hacker] = [await newEvent(), await person()];
    await ok(submit(hacker, event));
    await ok(withdraw(hacker, event));
    const texts = (await mailTo(hacker.email)).map(({ text }) => text).sort();
    expect(texts).toEqual([
      expect.stringContaining(`https://hackdesk.test/events/${event.slug}\n`),
      expect.stringContaining("has been withdrawn"),
    ]);
  });

  it("is too late after check-in", async () => {
    const event = await newEvent();
    const hacker = await applicant(event, { ...CONFIRMED, checkedInAt: Date.now() });
    expect(await outcome(withdraw(hacker, event))).toBe("409 too_late_to_withdraw");
  });
});

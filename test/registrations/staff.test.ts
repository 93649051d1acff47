import { eq } from "drizzle-orm";
import { describe, expect, it } from "vitest";
import { changeRegistrationsStep } from "../../src/core/model/registrations/change.ts";
import { registrations } from "../../src/core/model/registrations/tables.ts";
import { HOUR } from "../../src/platform/time.ts";
import { eventWithForm, faults, mine, save, statusOf } from "../support/applying.ts";
import { fromNow } from "../support/clock.ts";
import { ACCEPTED, applicant, newEvent, person, system, uniqueEmail } from "../support/fixtures.ts";
import { ok, outcome, tally } from "../support/http.ts";
import { mailTo } from "../support/jobs.ts";

const urlOf = (event, id) => `${event.url}/registrations/${id}`;

describe("staff", () => {
  it("register an address once, after the deadline and without mail", async () => {
    const event = await newEvent({ applicationsCloseAt: fromNow(-HOUR) });
    const email = uniqueEmail();
    const register = (fields) =>
      event.organizer.post(`${event.url}/registrations`, { email, kind: "guest", ...fields });
    expect(await faults(register())).toEqual({ "answers.firstName": "required" });
    const answers = { firstName: "Gus" };
    const both = [register({ answers }), register({ answers, email: email.toUpperCase() })];
    expect(await tally(both)).toEqual({ 201: 1, "409 already_registered": 1 });
    expect(await mailTo(email)).toEqual([]);
    const hacker = await ok(register({ kind: "hacker", incomplete: true }));
    expect(hacker.status).toBe("submitted");
    await ok(event.organizer.patch(urlOf(event, hacker.id), { answers }));
  });

  it("edit past the lock, but not into an incomplete submission or another event", async () => {
    const [event, other] = [await newEvent(), await newEvent()];
    const { registrationId } = await applicant(event);
    const edit = (body) => event.organizer.patch(urlOf(event, registrationId), body);
    const reply = await edit({ answers: { age: 21 }, staffNotes: "Keen", emailConfirmed: true });
    expect(reply.body).toMatchObject({
      answers: { age: 21 },
      staffNotes: "Keen",
      emailConfirmed: true,
    });
    expect(reply.usage.trips).toBe(3);
    expect((await edit({ answers: { age: 21 }, staffNotes: "Keen" })).usage.written).toBe(0);
    expect(await faults(edit({ answers: { age: null } }))).toEqual({ "answers.age": "required" });
    const elsewhere = other.organizer.get(urlOf(other, registrationId));
    expect(await outcome(elsewhere)).toBe("404 registration_not_found");
  });

  it("revive an expired offer with a later deadline only while a seat is free", async () => {
    const event = await newEvent({ seats: 1, rsvpDeadlineAt: fromNow(-HOUR) });
    const first = await applicant(event, ACCEPTED);
    const second = await applicant(event, { ...ACCEPTED, holdsSeat: false });
    const extend = ({ registrationId }) =>
      event.organizer.patch(urlOf(event, registrationId), {
        personalDeadlines: { rsvpDeadlineAt: fromNow(HOUR) },
      });
    expect(await ok(extend(second))).toMatchObject({ status: "accepted", holdsSeat: true });
    expect(await outcome(extend(first))).toBe("409 no_seat");
  });
});

describe("history", () => {
  it("tells staff everything, and the applicant nothing hidden, without a gap", async () => {
    const questions = [{ key: "idea" }, { key: "flag", read: ["staff"], write: ["staff"] }];
    const event = await eventWithForm({ questions });
    const hacker = await person();
    const { id } = await ok(save(hacker, event, { idea: "Looms" }));
    const change = (action, set) => {
      const ctx = system();
      const scope = eq(registrations.id, id);
      return ctx.db.batch([changeRegistrationsStep(ctx, { action, scope, set })]);
    };
    const edit = (body) => ok(event.organizer.patch(urlOf(event, id), body));
    await ok(hacker.post(`${mine(event)}/submit`));
    const before = await statusOf(hacker, event);
    await change("decided", { decision: "rejected" });
    await edit({ answers: { flag: "secret" }, staffNotes: "secret" });
    await change("edited", { staffNotes: "secret too" });
    expect(await statusOf(hacker, event)).toEqual(before);
    await edit({ answers: { idea: "Mills", flag: "secret again" } });

    const own = await hacker.get(`${mine(event)}/history`);
    expect(own.text).not.toMatch(/secret|rejected|decision|actor/);
    expect(own.body.items).toMatchObject([
      { version: 1, action: "created", by: "applicant" },
      { version: 2, action: "submitted", changes: [{ field: "submittedAt", from: null }] },
      { version: 3, by: "staff", changes: [{ field: "answers.idea", from: "Looms", to: "Mills" }] },
    ]);
    const firstPage = await ok(hacker.get(`${mine(event)}/history?limit=2`));
    const rest = await ok(hacker.get(`${mine(event)}/history?cursor=${firstPage.nextCursor}`));
    expect([...firstPage.items, ...rest.items]).toEqual(own.body.items);

    const { items } = await ok(event.organizer.get(`${urlOf(event, id)}/history`));
    expect(items.slice(2, 4)).toMatchObject([
      { version: 3, by: "system", changes: [{ field: "decision", to: "rejected" }] },
      { version: 4, action: "annotated", actor: { email: event.organizer.email } },
    ]);
    expect(items).toHaveLength(6);
  });

  it("hides an unreleased decision from staff who applied themselves", async () => {
    const event = await newEvent();
    const { registrationId } = await applicant(event, {
      who: event.organizer,
      decision: "rejected",
    });
    for (const path of ["", "/history"]) {
      const reply = await event.organizer.get(urlOf(event, registrationId) + path);
      expect([reply.status, reply.text.includes("rejected")]).toEqual([200, false]);
    }
  });
});

it("lets staff withdraw someone, which frees the seat and mails only on request", async () => {
  const [event, other] = [await newEvent({ seats: 2 }), await newEvent()];
  const [quiet, told] = [await applicant(event, ACCEPTED), await applicant(event, ACCEPTED)];
  const withdraw = (at, { registrationId }, body) =>
    at.organizer.post(`${urlOf(at, registrationId)}/withdraw`, body);

  expect(await outcome(withdraw(other, quiet))).toBe("404 registration_not_found");
  expect(await ok(withdraw(event, quiet))).toMatchObject({ status: "withdrawn", holdsSeat: false });
  expect((await ok(event.organizer.get(event.url))).seatsTaken).toBe(1);
  const atOnce = [1, 2, 3].map(() => withdraw(event, told, { notify: true }));
  expect(await tally(atOnce)).toEqual({ 200: 3 });

  expect(await mailTo(quiet.email)).toHaveLength(0);
  expect(await mailTo(told.email)).toHaveLength(1);
  const trail = `${event.url}/audit-trail?action=registration.withdrawn`;
  expect((await ok(event.organizer.get(trail))).items).toHaveLength(2);
});

it("lets staff mail a guardian again without limit, while a consent is awaited", async () => {
  const event = await newEvent();
  const guardianEmail = uniqueEmail("guardian");
  const minor = await applicant(event, { answers: { age: 16, guardianName: "Bo", guardianEmail } });
  const resend = ({ registrationId }) =>
    event.organizer.post(`${urlOf(event, registrationId)}/guardian-consent/resend`);

  expect(await tally(Array.from({ length: 6 }, () => resend(minor)))).toEqual({ 204: 6 });
  expect(await mailTo(guardianEmail)).toHaveLength(6);
  expect(await outcome(resend(await applicant(event)))).toBe("409 consent_not_needed");
});

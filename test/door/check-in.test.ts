import { describe, expect, it } from "vitest";
import { HOUR } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import {
  ACCEPTED,
  applicant,
  COMPLETE_ANSWERS,
  crowd,
  theAdmin,
  uniqueEmail,
} from "../support/fixtures.ts";
import { ok, outcome, tally } from "../support/http.ts";
import { env } from "../support/workerd.ts";
import { openDesk } from "./desk.ts";

describe("check-in", () => {
  it("matches an address in mixed case, in two trips and with no table scan", async () => {
    const { event, confirmed, checkIn } = await openDesk();
    await crowd(event, 1000);
    const hacker = await confirmed({
      answers: { shirtSize: "M" },
      checkInNotes: ["Owes a waiver"],
    });
    const { body, usage } = await checkIn({ email: ` ${hacker.email.toUpperCase()} ` });
    expect(body).toMatchObject({
      repeat: false,
      attendee: { status: "checkedIn", notes: ["Owes a waiver"], warnings: [] },
    });
    expect(body.attendee.answers).toEqual({
      firstName: "Ada",
      lastName: "Example",
      shirtSize: "M",
    });
    expect(usage.trips).toBe(2);
    expect(usage.read).toBeLessThan(200);
  });

  it("reports a repeat with the first time, and replays a nonce", async () => {
    const { confirmed, checkIn } = await openDesk();
    const hacker = await confirmed();
    const first = await ok(checkIn(hacker, { nonce: "a" }));
    advanceClock(HOUR);
    expect(await ok(checkIn(hacker, { nonce: "a" }))).toEqual(first);
    expect(await ok(checkIn({ accountId: hacker.id }))).toMatchObject({
      repeat: true,
      attendee: { checkedInAt: first.attendee.checkedInAt },
    });
    expect(await outcome(checkIn(await confirmed(), { nonce: "a" }))).toBe("409 nonce_reused");
    expect((await ok(checkIn(await confirmed({ checkedInAt: 1 })))).repeat).toBe(true);
  });

  it("lets one of many desks be first, with one history row", async () => {
    const { confirmed, checkIn } = await openDesk();
    const hacker = await confirmed();
    const results = await Promise.all(Array.from({ length: 8 }, () => ok(checkIn(hacker))));
    expect(results.filter(({ repeat }) => !repeat)).toHaveLength(1);
    const history = "select action from registration_history where registration_id = ?";
    const { results: actions } = await env.DB.prepare(history).bind(hacker.registrationId).all();
    expect(actions).toEqual([{ action: "created" }, { action: "checkedIn" }]);
  });

  it("refuses with the reason that the applicant knows", async () => {
    const { event, checkIn, scans } = await openDesk();
    const cases = [
      [{ submittedAt: null }, "draft"],
      [{ decision: "rejected" }, "submitted"],
      [{ decision: "accepted", holdsSeat: true }, "submitted"],
      [{ decision: "accepted", releasedDecision: "waitlisted" }, "waitlisted"],
      [{ releasedDecision: "rejected" }, "rejected"],
      [ACCEPTED, "accepted"],
      [{ ...ACCEPTED, rsvpDeadlineAt: 1 }, "expired"],
      [{ ...ACCEPTED, rsvp: "no" }, "declined"],
      [{ ...ACCEPTED, rsvp: "yes", withdrawnAt: 1 }, "withdrawn"],
    ];
    for (const [facts, reason] of cases) {
      const { body } = await checkIn(await applicant(event, facts));
      expect(body).toMatchObject({ code: "not_admissible", errors: [{ code: reason }] });
    }
    expect(await outcome(checkIn({ email: "no@example.com" }))).toBe("404 registration_not_found");
    expect(await outcome(checkIn({}))).toBe("400 invalid_input");
    expect(await scans()).toEqual([]);
  });

  it("prefers the registration that admits someone, and stays within the event", async () => {
    const { event, checkIn } = await openDesk();
    const hacker = await applicant(event, { releasedDecision: "rejected" });
    await applicant(event, { who: hacker, kind: "guest", form: "guest" });
    const { email } = hacker;
    expect(await outcome(checkIn({ email, kind: "hacker" }))).toBe("409 not_admissible");
    expect((await ok(checkIn({ email }))).attendee.kind).toBe("guest");
    const outsider = await (await openDesk()).confirmed();
    expect(await outcome(checkIn(outsider))).toBe("404 registration_not_found");
  });

  it("warns of a minor until their guardian consents, without showing the age", async () => {
    const { confirmed, checkIn } = await openDesk();
    const seen = async (facts) =>
      (await ok(checkIn(await confirmed({ answers: { age: 17 }, ...facts })))).attendee;
    const minor = await seen({});
    expect(minor.warnings).toEqual(["minorWithoutConsent"]);
    expect(minor.answers).not.toHaveProperty("age");
    expect((await seen({ guardianConsentedAt: 1 })).warnings).toEqual([]);
  });

  it("warns of a banned account", async () => {
    const { confirmed, checkIn } = await openDesk();
    const hacker = await confirmed();
    await ok((await theAdmin()).post(`/api/v1/accounts/${hacker.id}/ban`));
    expect((await ok(checkIn(hacker))).attendee.warnings).toEqual(["banned"]);
  });

  it("can be undone, and a late retry does not redo it", async () => {
    const { event, volunteer, confirmed, checkIn } = await openDesk();
    const hacker = await confirmed();
    const undo = () => volunteer.delete(`${event.url}/check-ins/${hacker.registrationId}`);
    await ok(checkIn(hacker, { nonce: "a" }));
    expect(await ok(undo())).toMatchObject({ status: "confirmed", checkedInAt: null });
    expect((await ok(checkIn(hacker, { nonce: "a" }))).attendee.checkedInAt).toBeNull();
    expect(await outcome(undo())).toBe("409 not_checked_in");
    expect(await ok(checkIn(hacker))).toMatchObject({
      repeat: false,
      attendee: { status: "checkedIn" },
    });
  });
});

describe("the desk", () => {
  it("links a code to one person only", async () => {
    const { event, volunteer, confirmed, checkIn, link, ticketOf } = await openDesk();
    const people = [await confirmed(), await confirmed(), await confirmed()];
    const code = "https://example.com/band/7?a=%20";
    const links = people.map((who) => link(who, code));
    expect(await tally(links)).toEqual({ 200: 1, "409 code_already_linked": 2 });
    const { attendee } = await ok(checkIn({ scanned: `${code}\n` }));
    expect((await ok(link({ email: attendee.email }, code))).codes).toEqual([code]);
    expect(await outcome(link(people[0], await ticketOf(people[1])))).toBe("400 invalid_input");

    const url = `${event.url}/attendees/${attendee.id}/linked-codes/${encodeURIComponent(code)}`;
    await ok(volunteer.delete(url));
    expect(await outcome(checkIn({ scanned: code }))).toBe("404 registration_not_found");
  });

  it("keeps notes that are added at once, and removes every copy", async () => {
    const { event, confirmed } = await openDesk();
    const url = `${event.url}/attendees/${(await confirmed()).registrationId}/notes`;
    const change = (body) => event.organizer.patch(url, body);
    await Promise.all(["a", '["b"]', "a"].map((note) => ok(change({ add: [note] }))));
    expect(await ok(change({ remove: ["a"], add: ["c"] }))).toEqual({ notes: ['["b"]', "c"] });
    const { body } = await change({ add: Array(49).fill("d") });
    expect(body.errors).toMatchObject([{ field: "add" }]);
  });

  it("searches names and addresses, and nothing else", async () => {
    const { event, volunteer, confirmed } = await openDesk();
    const zoe = await confirmed({ answers: { firstName: "Zoë", lastName: "O'Neil" } });
    await confirmed({ deletedAt: 1, answers: { firstName: "Zoe" } });
    const find = async (text) => {
      const url = `${event.url}/attendees?q=${encodeURIComponent(text)}`;
      return (await ok(volunteer.get(url))).items.map(({ id }) => id);
    };
    for (const text of ["o'neil ZOE", "zoe", zoe.email.toUpperCase()]) {
      expect(await find(text)).toEqual([zoe.registrationId]);
    }
    for (const text of ["University", "555", "%"]) expect(await find(text)).toEqual([]);
  });
});

describe("guests and walk-ins", () => {
  it("gives walk-ins the free seats and no more, counting an expired offer as free", async () => {
    const { event, confirmed } = await openDesk({
      seats: 3,
      applicationsCloseAt: "2020-01-01T00:00:00Z",
    });
    await confirmed();
    await applicant(event, { ...ACCEPTED, rsvpDeadlineAt: 1 });
    const emails = Array.from({ length: 5 }, () => uniqueEmail());
    const arrivals = emails.map((email) =>
      event.organizer.post(`${event.url}/walk-ins`, { email, answers: COMPLETE_ANSWERS }),
    );
    expect(await tally(arrivals)).toEqual({ 201: 2, "409 no_seat": 3 });
    const { items } = await ok(event.organizer.get(`${event.url}/roster`));
    const statuses = items.map(({ status }) => status).sort();
    expect(statuses).toEqual(["checkedIn", "checkedIn", "confirmed", "expired"]);
  });

  it("admits someone from the waitlist into one seat", async () => {
    const { event } = await openDesk({ seats: 1 });
    const waiting = () =>
      applicant(event, { decision: "waitlisted", releasedDecision: "waitlisted" });
    const admit = (who) =>
      event.organizer.post(`${event.url}/attendees/${who.registrationId}/admit`);
    const first = await waiting();
    expect((await ok(admit(first))).status).toBe("checkedIn");
    expect(await outcome(admit(first))).toBe("200");
    expect(await outcome(admit(await waiting()))).toBe("409 no_seat");
  });

  it("takes no seat for a guest, and registers an address once", async () => {
    const { event, checkIn } = await openDesk({ seats: 0 });
    const email = uniqueEmail();
    const add = (answers) => event.organizer.post(`${event.url}/guests`, { email, answers });
    expect((await add({})).body.errors).toMatchObject([{ field: "answers.firstName" }]);
    const guest = await ok(add({ firstName: "Grace" }));
    expect(guest).toMatchObject({ kind: "guest", admissible: true, checkedInAt: null });
    expect(await outcome(add({ firstName: "Other" }))).toBe("409 already_registered");
    expect(await outcome(checkIn({ email }))).toBe("200");
  });
});

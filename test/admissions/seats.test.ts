import { describe, expect, it } from "vitest";
import { answerOffer } from "../../src/core/features/admissions/rsvp.ts";
import { loadEventContext } from "../../src/core/model/context/load.ts";
import { DAY, HOUR } from "../../src/platform/time.ts";
import { reshapeForm } from "../review/support.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import {
  ACCEPTED,
  applicant,
  applicants,
  CONFIRMED,
  crowd,
  newEvent,
  system,
} from "../support/fixtures.ts";
import { ok, outcome, tally } from "../support/http.ts";
import { runCron } from "../support/jobs.ts";
import {
  decide,
  decideNow,
  everyone,
  ranked,
  rsvp,
  seatsTaken,
  statuses,
  subjects,
  WAITLISTED,
} from "./support.ts";

const UNSEATED = { ...ACCEPTED, holdsSeat: false };

describe("RSVP", () => {
  it("gives the last seats to those who answer first", async () => {
    const event = await newEvent({ seats: 3, settings: { seatTakenOn: "rsvp" } });
    const people = await applicants(event, 12, () => UNSEATED);
    expect(await tally(people.map((who) => rsvp(event, who, true)))).toEqual({
      200: 3,
      "409 no_seat": 9,
    });
    expect((await Promise.all(people.map(subjects))).flat()).toHaveLength(3);
    expect(await seatsTaken(event)).toBe(3);
  });

  it("asks the form's RSVP questions of those who come, and mails once", async () => {
    const event = await newEvent();
    await reshapeForm(event, ({ questions }) => ({
      questions: questions.map((q) =>
        q.stage === "rsvp" ? { ...q, submit: { required: true } } : q,
      ),
    }));
    const [who, absent] = await applicants(event, 2, () => ACCEPTED);
    const { body } = await rsvp(event, who, true, { emergencyContactPhone: "no", age: 30 });
    expect(body.errors.map(({ field }) => field).sort()).toEqual([
      "answers.age",
      "answers.emergencyContactName",
      "answers.emergencyContactPhone",
    ]);
    const answers = { emergencyContactName: "Pat", emergencyContactPhone: "+1 416 555 0101" };
    await Promise.all([1, 2].map(() => ok(rsvp(event, who, true, answers))));
    expect((await ok(rsvp(event, who, true))).answers.emergencyContactName).toBe("Pat");
    expect(await subjects(who)).toEqual(["See you at Test Hacks"]);
    expect(await outcome(rsvp(event, absent, false))).toBe("200");
  });

  it("takes a decline back only where that is allowed and a seat is free", async () => {
    const event = await newEvent({ seats: 1 });
    const [who, other] = [await applicant(event, ACCEPTED), await applicant(event)];
    await ok(rsvp(event, who, false));
    expect(await outcome(rsvp(event, who, true))).toBe("409 already_declined");
    await ok(event.organizer.patch(event.url, { settings: { allowRetraction: true } }));
    await ok(decide(event, other, "accepted"));
    expect(await outcome(rsvp(event, who, true))).toBe("409 no_seat");
    await ok(decide(event, other, null));
    expect(await ok(rsvp(event, who, true))).toMatchObject({ status: "confirmed" });
  });

  it("does not let a yes that was already under way undo a decline", async () => {
    const event = await newEvent({ settings: { allowRetraction: true } });
    const who = await applicant(event, ACCEPTED);
    const underWay = await loadEventContext(system(), { credential: who.token }, event.slug);
    await ok(rsvp(event, who, false));
    await expect(answerOffer(underWay, { attending: true })).rejects.toMatchObject({
      code: "already_declined",
    });
  });

  it("lets someone cancel after the deadline, but not after check-in", async () => {
    const event = await newEvent({ rsvpDeadlineAt: fromNow(-HOUR) });
    const who = await applicant(event, { ...CONFIRMED, seatGuaranteed: true });
    const present = await applicant(event, { ...ACCEPTED, checkedInAt: 1 });
    expect(await ok(rsvp(event, who, false))).toMatchObject({
      status: "declined",
      seatGuaranteed: false,
    });
    expect(await outcome(rsvp(event, present, false))).toBe("409 rsvp_after_check_in");
    await runCron();
    expect(await seatsTaken(event)).toBe(1);
  });

  it.each([undefined, -HOUR])(
    "takes two trips and few rows in a crowd (deadline %s)",
    async (lead) => {
      const rsvpDeadlineAt = lead ? fromNow(lead) : null;
      const event = await newEvent({ rsvpDeadlineAt, settings: { refillWaitlist: true } });
      await crowd(event, 2000);
      const who = await applicant(event, { ...ACCEPTED, rsvpDeadlineAt: Date.now() + DAY });
      for (const attending of [true, false]) {
        const { status, usage } = await rsvp(event, who, attending);
        expect([status, usage.trips]).toEqual([200, 2]);
        expect(usage.read).toBeLessThan(80);
      }
    },
  );
});

describe("expiry", () => {
  it("uses one seat for an offer that expires, is made again and is confirmed", async () => {
    const event = await newEvent({ seats: 1, rsvpDeadlineAt: fromNow(HOUR) });
    const who = await applicant(event, ACCEPTED);
    advanceClock(2 * HOUR);
    await ok(decide(event, who, "accepted"));
    await runCron();
    expect(await seatsTaken(event)).toBe(1);
    await decideNow(event, who, "accepted");
    await ok(rsvp(event, who, true));
    expect(await seatsTaken(event)).toBe(1);
  });

  it("frees a seat by the clock alone", async () => {
    const event = await newEvent({ seats: 1, rsvpDeadlineAt: fromNow(HOUR) });
    await applicant(event, ACCEPTED);
    const other = await applicant(event);
    expect(await outcome(decide(event, other, "accepted"))).toBe("409 no_seat");
    advanceClock(2 * HOUR);
    expect(await outcome(decide(event, other, "accepted"))).toBe("200");
  });

  it("is undone by a later deadline, in rank order, while seats last", async () => {
    const event = await newEvent({ seats: 2, rsvpDeadlineAt: fromNow(HOUR) });
    const [, , last] = await ranked(event, 3, (place) => (place < 2 ? ACCEPTED : {}));
    advanceClock(2 * HOUR);
    await decideNow(event, last, "accepted");
    const moved = await ok(event.organizer.patch(event.url, { rsvpDeadlineAt: fromNow(DAY) }));
    expect(moved.seatsTaken).toBe(2);
    expect(await statuses(event)).toEqual(["accepted", "expired", "accepted"]);
  });

  it("is undone by a personal deadline if a seat is free, whatever is unreleased", async () => {
    const event = await newEvent({ seats: 1, rsvpDeadlineAt: fromNow(-HOUR) });
    const [first, second] = await applicants(event, 2, () => ({
      ...UNSEATED,
      decision: "rejected",
    }));
    const extend = ({ registrationId }) =>
      event.organizer.patch(`${event.url}/registrations/${registrationId}`, {
        personalDeadlines: { rsvpDeadlineAt: fromNow(DAY) },
      });
    expect(await ok(extend(first))).toMatchObject({ status: "accepted", holdsSeat: true });
    expect(await outcome(extend(second))).toBe("409 no_seat");
  });

  it("cannot move to seats at acceptance while overbooked", async () => {
    const event = await newEvent({ seats: 1, settings: { seatTakenOn: "rsvp" } });
    await applicants(event, 2, () => UNSEATED);
    const settings = { seatTakenOn: "acceptance" };
    expect(await outcome(event.organizer.patch(event.url, { settings }))).toBe("409 seats_in_use");
    expect((await ok(event.organizer.patch(event.url, { settings, seats: 2 }))).seatsTaken).toBe(2);
  });
});

describe.each(["acceptance", "rsvp"])("the waitlist, with seats taken at %s", (seatTakenOn) => {
  async function fullEvent(fields = {}) {
    const settings = { seatTakenOn, refillWaitlist: true, allowRetraction: true, offerHours: 6 };
    const event = await newEvent({ seats: 1, settings, ...fields });
    const seated = await applicant(event, { ...CONFIRMED, submittedAt: 1 });
    return [event, seated, ...(await ranked(event, 3, () => WAITLISTED))];
  }
  const waitlistOf = async (event) => (await statuses(event)).slice(0, 3);

  it("passes a cancelled seat on, and the old offer is dead", async () => {
    const [event, seated, a, b] = await fullEvent();
    await ok(rsvp(event, seated, false));
    expect(await waitlistOf(event)).toEqual(["accepted", "waitlisted", "waitlisted"]);
    await ok(rsvp(event, a, true));
    await ok(rsvp(event, a, false));
    expect(await subjects(b)).toEqual(["A seat has come free at Test Hacks"]);
    await ok(rsvp(event, b, true));
    expect(await outcome(rsvp(event, a, true))).toBe("409 no_seat");
    expect(await waitlistOf(event)).toEqual(["declined", "confirmed", "waitlisted"]);
  });

  it("passes on an expired offer once, though cron runs twice at once", async () => {
    const [event, seated, , b] = await fullEvent();
    await ok(rsvp(event, seated, false));
    await everyone(event);
    advanceClock(7 * HOUR);
    await Promise.all([runCron(), runCron()]);
    expect(await waitlistOf(event)).toEqual(["expired", "accepted", "waitlisted"]);
    expect((await everyone(event))[1].deadlines.rsvpDeadlineAt).toBe(fromNow(6 * HOUR));
    expect(await subjects(b)).toHaveLength(1);
  });

  it("fills new seats, but only from the released waitlist", async () => {
    const [event, , a] = await fullEvent();
    await ok(decide(event, a, "rejected"));
    const untold = await applicant(event, { decision: "waitlisted" });
    await ok(event.organizer.patch(event.url, { seats: 5 }));
    expect(await waitlistOf(event)).toEqual(["waitlisted", "accepted", "accepted"]);
    expect(await subjects(untold)).toEqual([]);
  });

  it("fills the seat of someone who withdraws", async () => {
    const [event, seated] = await fullEvent();
    await ok(seated.post(`${event.url}/me/registration/withdraw`));
    expect(await waitlistOf(event)).toEqual(["accepted", "waitlisted", "waitlisted"]);
  });

  it.each([
    ["after the cut-off", () => ({ waitlistCutoffAt: fromNow(-1) })],
    ["unless the event asks", () => ({ settings: { seatTakenOn } })],
  ])("offers nothing %s", async (_, fields) => {
    const [event, seated] = await fullEvent(fields());
    await ok(rsvp(event, seated, false));
    await runCron();
    expect(await waitlistOf(event)).toEqual(["waitlisted", "waitlisted", "waitlisted"]);
  });
});

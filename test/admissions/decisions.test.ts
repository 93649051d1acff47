import { describe, expect, it } from "vitest";
import { DAY, HOUR } from "../../src/platform/time.ts";
import { advanceClock, fromNow, setClock } from "../support/clock.ts";
import { ACCEPTED, applicant, applicants, CONFIRMED, newEvent } from "../support/fixtures.ts";
import { ok, outcome, tally } from "../support/http.ts";
import { mailTo } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import {
  decide,
  decideNow,
  release,
  rsvp,
  seatsTaken,
  setFacts,
  statuses,
  subjects,
  WAITLISTED,
} from "./support.ts";

async function historyOf({ registrationId }) {
  const { results } = await env.DB.prepare(
    `select action, snapshot ->> 'releasedDecision' as released from registration_history
     where registration_id = ? and not staff_only order by version`,
  )
    .bind(registrationId)
    .all();
  return results.map(({ action, released }) => `${action} ${released}`);
}

/** All that an applicant can learn. */
const knownTo = async (event, who) => ({
  status: await ok(who.get(`${event.url}/me`)),
  history: await ok(who.get(`${event.url}/me/registration/history`)),
  mail: await subjects(who),
});

describe("decisions", () => {
  it.each([
    ["an acceptance", {}, "accepted", "409 no_offer"],
    ["a rejection", {}, "rejected", "409 no_offer"],
    ["a promotion", WAITLISTED, "accepted", "409 no_offer"],
    [
      "an offer made again",
      { ...ACCEPTED, holdsSeat: false, rsvpDeadlineAt: 1 },
      "accepted",
      "403 rsvp_closed",
    ],
    [
      "an offer after a decline",
      { ...ACCEPTED, holdsSeat: false, rsvp: "no" },
      "accepted",
      "409 already_declined",
    ],
    ["a reversal", ACCEPTED, "rejected", "200"],
    ["a decision taken back", CONFIRMED, null, "200"],
  ])("keeps %s invisible until it is released", async (_, facts, decision, answer) => {
    const event = await newEvent({ seats: 1 });
    const who = await applicant(event, facts);
    const before = await knownTo(event, who);
    const deadline = decision === "accepted" ? { rsvpDeadlineAt: fromNow(DAY) } : {};
    await ok(decide(event, who, decision, deadline));
    expect(await knownTo(event, who)).toEqual(before);
    expect(await outcome(rsvp(event, who, true))).toBe(answer);

    const sent = (await subjects(who)).length;
    expect(await ok(release(event))).toMatchObject({ released: 1 });
    expect(await statuses(event)).toEqual([decision ?? "submitted"]);
    expect(await subjects(who)).toHaveLength(sent + 1);
    expect(await seatsTaken(event)).toBe(decision === "accepted" ? 1 : 0);
  });

  it("keeps both sides of a reversal in the history and sends one new notice", async () => {
    const event = await newEvent();
    const who = await applicant(event);
    await decideNow(event, who, "accepted");
    await ok(decide(event, who, "waitlisted"));
    await ok(decide(event, who, "rejected"));
    await Promise.all([ok(release(event)), ok(release(event))]);
    expect(await historyOf(who)).toEqual([
      "created null",
      "released accepted",
      "released rejected",
    ]);
    expect(await subjects(who)).toEqual([
      "Your application to Test Hacks",
      "You are accepted to Test Hacks",
    ]);
  });

  it("says nothing of a reversal that is undone, and keeps the seat meanwhile", async () => {
    const event = await newEvent({ seats: 1 });
    const [who, other] = [await applicant(event, CONFIRMED), await applicant(event)];
    await ok(decide(event, who, "rejected"));
    expect(await outcome(decide(event, other, "accepted"))).toBe("409 no_seat");
    expect(await ok(decide(event, who, "accepted"))).toMatchObject({ status: "confirmed" });
    expect(await ok(release(event))).toMatchObject({ released: 0 });
  });

  it("accepts no more than there are seats, however many ask at once", async () => {
    const event = await newEvent({ seats: 3 });
    const people = await applicants(event, 8);
    expect(await tally(people.map((who) => decide(event, who, "accepted")))).toEqual({
      200: 3,
      "409 no_seat": 5,
    });
  });

  it("gives no seat to other kinds, and no decision to a draft or a withdrawal", async () => {
    const event = await newEvent({ seats: 0 });
    const guest = await applicant(event, { kind: "guest", form: "guest" });
    await decideNow(event, guest, "accepted");
    expect(await ok(rsvp(event, guest, true))).toMatchObject({ status: "confirmed" });
    for (const facts of [{ submittedAt: null }, { withdrawnAt: 1 }]) {
      const refused = decide(event, await applicant(event, facts), "rejected");
      expect(await outcome(refused)).toBe("409 not_an_application");
    }
  });
});

describe("release", () => {
  it("previews, and goes by decision or by id", async () => {
    const event = await newEvent();
    const decisions = ["accepted", "waitlisted", "rejected", "rejected"];
    const people = await applicants(event, 4, (at) => ({
      decision: decisions[at],
      submittedAt: at,
    }));
    expect(await ok(release(event, {}, "?dryRun=true"))).toEqual({
      dryRun: true,
      released: 4,
      counts: { accepted: 1, waitlisted: 1, rejected: 2, undecided: 0 },
    });
    await ok(release(event, { decisions: ["waitlisted"] }));
    await ok(release(event, { registrationIds: [people[3].registrationId], notify: false }));
    expect(await statuses(event)).toEqual(["submitted", "waitlisted", "submitted", "rejected"]);
    expect((await Promise.all(people.map(subjects))).map((all) => all.length)).toEqual([
      0, 1, 0, 0,
    ]);
  });

  it("refuses an id from another event and releases nothing", async () => {
    const [event, other] = [await newEvent(), await newEvent()];
    const people = [await applicant(event, { decision: "rejected" })];
    people.push(await applicant(other, { decision: "rejected" }));
    const { body } = await release(event, { registrationIds: people.map((p) => p.registrationId) });
    expect(body.errors).toMatchObject([{ field: "registrationIds" }]);
    expect([await statuses(event), await statuses(other)]).toEqual([["submitted"], ["submitted"]]);
  });

  it("gives an offer time of its own when the deadline has already passed", async () => {
    const event = await newEvent({ rsvpDeadlineAt: fromNow(HOUR), settings: { offerHours: 6 } });
    const who = await applicant(event);
    await ok(decide(event, who, "accepted"));
    advanceClock(2 * HOUR);
    expect(await ok(setFacts(event, who, { release: true }))).toMatchObject({
      status: "accepted",
      deadlines: { rsvpDeadlineAt: fromNow(6 * HOUR) },
    });
  });

  it("keeps a Toronto deadline across the change of clocks", async () => {
    setClock("2026-10-20T12:00:00Z");
    const rsvpDeadlineAt = "2026-11-01T23:59:00-05:00";
    const event = await newEvent({ timeZone: "America/Toronto", rsvpDeadlineAt });
    const [punctual, late] = [await applicant(event), await applicant(event, ACCEPTED)];
    const { deadlines } = await decideNow(event, punctual, "accepted");
    expect(deadlines.rsvpDeadlineAt).toBe("2026-11-02T04:59:00.000Z");
    expect((await mailTo(punctual.email))[0].text).toContain("November 1, 2026 at 11:59 PM EST");
    setClock("2026-11-02T04:59:00.000Z");
    expect(await outcome(rsvp(event, punctual, true))).toBe("200");
    advanceClock(1);
    expect(await outcome(rsvp(event, late, true))).toBe("403 rsvp_closed");
  });
});

describe("setting facts at once", () => {
  const coming = { decision: "accepted", release: true, rsvp: "yes", seatGuaranteed: true };

  it("sets them all, or none if no seat is free", async () => {
    const event = await newEvent({ seats: 1, settings: { seatTakenOn: "rsvp" } });
    const [first, second] = await applicants(event, 2, (at) => ({ submittedAt: at }));
    expect(await ok(setFacts(event, first, coming))).toMatchObject({ seatGuaranteed: true });
    expect(await outcome(setFacts(event, second, coming))).toBe("409 no_seat");
    expect(await statuses(event)).toEqual(["confirmed", "submitted"]);
    expect(await subjects(second)).toEqual([]);
    expect(await ok(setFacts(event, first, { rsvp: null }))).toMatchObject({
      status: "accepted",
      seatGuaranteed: false,
      holdsSeat: false,
    });
  });

  it("lets one of two changes from the same facts through", async () => {
    const event = await newEvent();
    const who = await applicant(event);
    const expected = { decision: null, seatGuaranteed: false };
    const both = ["accepted", "rejected"].map((decision) =>
      setFacts(event, who, { decision, expected }),
    );
    expect(await tally(both)).toEqual({ 200: 1, "409 facts_changed": 1 });
  });

  it("takes an RSVP only to a released offer, and a guarantee only after a yes", async () => {
    const event = await newEvent();
    const who = await applicant(event, { decision: "accepted" });
    expect(await outcome(setFacts(event, who, { rsvp: "yes" }))).toBe("409 no_offer");
    const early = setFacts(event, who, { release: true, seatGuaranteed: true });
    expect(await outcome(early)).toBe("409 guarantee_needs_yes");
    expect(await outcome(setFacts(event, who, { rsvp: "yes" }, who))).toBe("403 forbidden");
  });
});

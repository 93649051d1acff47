import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { HOUR } from "../../src/platform/time.ts";
import { advanceClock, fromNow } from "../support/clock.ts";
import { applicants, newEvent } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { jobsSettled, runCron } from "../support/jobs.ts";
import { env } from "../support/workerd.ts";
import { assign, decide, release, rsvp, setFacts } from "./support.ts";

const PEOPLE = 4;
const who = fc.nat(PEOPLE - 1);
const decision = fc.constantFrom(
  "accepted",
  "accepted",
  "accepted",
  "waitlisted",
  "rejected",
  null,
);
const step = (weight, ...parts) => ({
  weight,
  arbitrary: fc.tuple(fc.constant(parts[0]), ...parts.slice(1)),
});

const anyStep = fc.oneof(
  step(5, "decide", who, decision, fc.boolean()),
  step(6, "rsvp", who, fc.constantFrom(true, true, false)),
  step(2, "answerFor", who, fc.constantFrom("yes", "no", null)),
  step(2, "assign", fc.boolean()),
  step(3, "release"),
  step(1, "seats", fc.nat(3)),
  step(1, "deadline", fc.integer({ min: -2, max: 6 })),
);

/** Steps that are sent at once; then the clock may move, and cron may or may not come. */
const anyRound = fc.record({
  steps: fc.array(anyStep, { minLength: 1, maxLength: 3 }),
  hours: fc.constantFrom(0, 0, 0, 3),
  cron: fc.boolean(),
});

const actionsAt = (event, people) => ({
  decide: (at, choice, now) => decide(event, people[at], choice, { release: now }),
  rsvp: (at, attending) => rsvp(event, people[at], attending),
  answerFor: (at, answer) => setFacts(event, people[at], { rsvp: answer }),
  assign: (closeWaitlist) => assign(event, { includeUngraded: true, closeWaitlist }),
  release: () => release(event),
  seats: (seats) => event.organizer.patch(event.url, { seats }),
  deadline: (hours) => event.organizer.patch(event.url, { rsvpDeadlineAt: fromNow(hours * HOUR) }),
});

/** Counts from the facts alone, and never reads `holds_seat`. */
async function seatsAt(event, seatTakenOn) {
  const [{ results: rows }, { results: stored }] = await env.DB.batch([
    env.DB.prepare("select * from registrations where event_id = ?").bind(event.id),
    env.DB.prepare("select * from events where id = ?").bind(event.id),
  ]);
  const [{ seats, seats_taken: counter, rsvp_deadline_at: general }] = stored;
  const promised = rows.filter((row) => {
    const told = row.released_decision === "accepted";
    if (told && row.rsvp === "yes") return true;
    if (seatTakenOn === "rsvp") return false;
    if (row.decision === "accepted" && (!told || row.unreleased_deadline_at)) return true;
    return told && row.rsvp === null && Date.now() <= (row.rsvp_deadline_at ?? general);
  });
  return { seats, counter, promised: promised.length };
}

describe.each(["acceptance", "rsvp"])("any season, with seats taken at %s", (seatTakenOn) => {
  it("never promises more seats than there are, and counts them right", async () => {
    const seen = new Set();
    const options = fc.record({ refillWaitlist: fc.boolean(), allowRetraction: fc.boolean() });
    const rounds = fc.array(anyRound, { minLength: 12, maxLength: 16 });
    const season = fc.asyncProperty(options, rounds, async (chosen, played) => {
      advanceClock(0);
      const event = await newEvent({
        seats: 2,
        waitlistSize: 1,
        rsvpDeadlineAt: fromNow(4 * HOUR),
        settings: { ...chosen, seatTakenOn, offerHours: 4 },
      });
      const actions = actionsAt(
        event,
        await applicants(event, PEOPLE, (at) => ({ submittedAt: at })),
      );
      for (const { steps, hours, cron } of played) {
        const replies = await Promise.all(steps.map(([name, ...args]) => actions[name](...args)));
        for (const { status, body } of replies) {
          expect([200, 403, 409]).toContain(status);
          seen.add(body.code ?? body.status);
        }
        await jobsSettled();
        advanceClock(hours * HOUR);
        if (cron) await runCron();
        const { seats, counter, promised } = await seatsAt(event, seatTakenOn);
        expect(promised).toBeLessThanOrEqual(Math.min(seats, counter));
        if (cron) expect(counter).toBe(promised);
      }
      await ok(event.organizer.patch(event.url, { settings: { refillWaitlist: false } }));
    });
    await fc.assert(season, { seed: 2026, numRuns: 12, endOnFailure: true });
    // A run that never met a full house or a deadline would show nothing.
    expect([...seen]).toEqual(
      expect.arrayContaining(["no_seat", "rsvp_closed", "confirmed", "declined"]),
    );
  });
});

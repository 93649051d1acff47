import { describe, expect, it } from "vitest";
import { markApplication } from "../../src/core/features/review/marks.ts";
import { nextApplication } from "../../src/core/features/review/next.ts";
import { loadEventContext } from "../../src/core/model/context/load.ts";
import { MINUTE } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import {
  applicant,
  applicants,
  crowd,
  holderOf,
  newEvent,
  person,
  system,
} from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { grade, mark, reviewUrl, teamUp, withRubric } from "./support.ts";

const reviewerAt = (event) => person({ role: "organizer", event });
const askNext = (event, reviewer, body = {}) => reviewer.post(`${event.url}/reviews/next`, body);
const nextId = async (...args) => (await ok(askNext(...args))).application?.registrationId;
const marksOf = (event, { registrationId }) =>
  ok(event.organizer.get(`${event.url}/registrations/${registrationId}/marks`));
const contextOf = (event, { token }) =>
  loadEventContext(system(), { credential: token }, event.slug);

describe("marking", () => {
  it("names every bad mark and stores none", async () => {
    const event = await newEvent();
    const who = await applicant(event);
    const { body } = await mark(event, who, { motivation: 6, experience: 3, charm: 1 });
    expect(body.errors.map(({ field }) => field)).toEqual(["marks.motivation", "marks.charm"]);
    for (const marks of [{ motivation: -1 }, { motivation: 2.5 }, { motivation: "3" }, {}]) {
      expect(await outcome(mark(event, who, marks))).toBe("400 invalid_input");
    }
    expect((await marksOf(event, who)).items).toEqual([]);
  });

  it("has no score until every category has a mark, and lets a mark change or go", async () => {
    const event = await newEvent();
    const who = await applicant(event);
    const scoreAfter = async (marks, reviewer) => {
      await ok(mark(event, who, marks, reviewer));
      return (await marksOf(event, who)).personalScore;
    };
    expect(await scoreAfter({ motivation: 5 })).toBeNull();
    expect(await scoreAfter({ experience: 0 })).toBe(50);
    expect(await scoreAfter({ experience: 3 })).toBe(80);
    expect(await scoreAfter({ experience: 4 }, await reviewerAt(event))).toBe(85);
    expect(await scoreAfter({ motivation: null })).toBeNull();
    expect((await marksOf(event, who)).items).toMatchObject([
      { category: "experience", mark: 3, outOf: 5, reviewerEmail: event.organizer.email },
      { category: "experience", mark: 4 },
    ]);
  });

  it("weighs categories and leaves out those that do not apply", async () => {
    const event = await newEvent();
    const markIf = { question: "major", is: "noneOf", value: ["Women's studies", "?"] };
    await withRubric(event, [
      { key: "essay", max: 4, weight: 2 },
      { key: "portfolio", max: 2, markIf },
    ]);
    const both = await applicant(event);
    const exempt = await applicant(event, { answers: { major: "Women's studies" } });
    expect(await outcome(mark(event, exempt, { portfolio: 1 }))).toBe("400 invalid_input");
    expect(await nextId(event, event.organizer, { category: "portfolio" })).toBe(
      both.registrationId,
    );
    await ok(mark(event, both, { essay: 3, portfolio: 1 }));
    expect(await nextId(event, event.organizer, { category: "portfolio" })).toBeUndefined();
    await ok(mark(event, exempt, { essay: 3 }));
    expect((await marksOf(event, both)).personalScore).toBe(70);
    expect((await marksOf(event, exempt)).personalScore).toBe(75);
  });

  it("scores the largest rubric, every category with a condition", async () => {
    const event = await newEvent({ settings: { rankBy: "team", correctReviewers: true } });
    const markIf = { question: "levelOfStudy", is: "oneOf", value: ["Graduate"] };
    const keys = [..."abcdefghij"];
    await withRubric(
      event,
      keys.map((key) => ({ key, max: 10, markIf })),
    );
    const who = await applicant(event);
    expect(await nextId(event, event.organizer)).toBe(who.registrationId);
    await ok(mark(event, who, Object.fromEntries(keys.map((key) => [key, 7]))));
    expect((await marksOf(event, who)).finalScore).toBe(70);
  });

  it("refuses a draft, a withdrawn application and another event's", async () => {
    const event = await newEvent();
    const tryOn = async (who) => outcome(mark(event, await who, { motivation: 1 }));
    expect(await tryOn(applicant(event, { submittedAt: null }))).toBe("409 not_an_application");
    expect(await tryOn(applicant(event, { withdrawnAt: 1 }))).toBe("409 not_an_application");
    expect(await tryOn(applicant(await newEvent()))).toBe("404 registration_not_found");
  });

  it("can keep one mark a category, and close at the decision", async () => {
    const event = await newEvent();
    const [open, decided] = [
      await applicant(event),
      await applicant(event, { decision: "rejected" }),
    ];
    await grade(event, open, 1, await reviewerAt(event));
    const ctx = await contextOf(event, event.organizer);
    const marking = { marks: { motivation: 5 }, replaceOthers: true, onlyUndecided: true };
    await markApplication(ctx, open.registrationId, marking);
    expect((await marksOf(event, open)).items.map((item) => item.mark)).toEqual([1, 5]);
    await expect(markApplication(ctx, decided.registrationId, marking)).rejects.toMatchObject({
      code: "already_decided",
    });
  });
});

describe("the next application", () => {
  it("differs for each of ten reviewers who ask at once", async () => {
    const event = await newEvent();
    await crowd(event, 8);
    const reviewers = await Promise.all(Array.from({ length: 10 }, () => reviewerAt(event)));
    const given = (await Promise.all(reviewers.map((each) => nextId(event, each)))).filter(Boolean);
    expect([given.length, new Set(given).size]).toEqual([8, 8]);
  });

  it("is held until the hold runs out, is given back or is skipped", async () => {
    const event = await newEvent();
    const who = await applicant(event);
    const [first, second] = [event.organizer, await reviewerAt(event)];
    expect(await nextId(event, first)).toBe(who.registrationId);
    await ok(mark(event, who, { motivation: 2 }, first));
    expect(await nextId(event, second)).toBeUndefined();
    expect(await nextId(event, first)).toBe(who.registrationId);
    advanceClock(11 * MINUTE);
    expect(await nextId(event, second)).toBe(who.registrationId);
    await ok(second.delete(`${reviewUrl(event, who)}/hold`));
    expect(await nextId(event, first)).toBe(who.registrationId);
    await ok(first.post(`${reviewUrl(event, who)}/skip`));
    expect(await nextId(event, first)).toBeUndefined();
    expect(await nextId(event, second)).toBe(who.registrationId);
  });

  it("goes to as many reviewers as the event asks for", async () => {
    const event = await newEvent({ settings: { reviewsPerApplication: 2 } });
    await applicants(event, 3);
    await applicant(event, { decision: "accepted" });
    const progressOf = (reviewer) => ok(reviewer.get(`${event.url}/me/review-progress`));
    expect(await progressOf(event.organizer)).toEqual({ reviewed: 0, marks: 0, remaining: 3 });
    for (const reviewed of [3, 3, 0]) {
      const reviewer = await reviewerAt(event);
      for (let id = await nextId(event, reviewer); id; id = await nextId(event, reviewer)) {
        await grade(event, { registrationId: id }, 3, reviewer);
      }
      expect(await progressOf(reviewer)).toEqual({ reviewed, marks: 2 * reviewed, remaining: 0 });
    }
  });

  it("is never one's own or a teammate's, and neither can be marked or read", async () => {
    const event = await newEvent();
    const own = await applicant(event, { who: event.organizer });
    const mate = await applicant(event);
    await teamUp(event, [own, mate]);
    expect(await nextId(event, own)).toBeUndefined();
    for (const who of [own, mate]) {
      expect(await outcome(mark(event, who, { motivation: 5 }))).toBe("403 conflict_of_interest");
      expect(await outcome(own.get(reviewUrl(event, who)))).toBe("403 conflict_of_interest");
    }
    const other = await applicant(event);
    expect(await nextId(event, own)).toBe(other.registrationId);
  });

  it("shows only what reviewers may read, and no identity in blind review", async () => {
    const event = await newEvent();
    const who = await applicant(event, { answers: { motivation: "Boats" } });
    const { application } = await ok(askNext(event, event.organizer));
    expect(application).toMatchObject({ email: who.email, answers: { firstName: "Ada" } });
    expect(application.answers).not.toHaveProperty("phone");

    await ok(event.organizer.patch(event.url, { settings: { blindReview: true } }));
    const blind = await askNext(event, event.organizer);
    expect(blind.body.application.answers.motivation).toBe("Boats");
    for (const secret of [who.email, who.id, "Ada", "Example University"]) {
      expect(blind.text).not.toContain(secret);
    }
  });

  it("comes with its resume, unless review is blind or it is a teammate's", async () => {
    const event = await newEvent();
    const reviewer = await holderOf(event, "reviews:write");
    const who = await applicant(event);
    const url = `${event.url}/registrations/${who.registrationId}/files/resume`;
    await ok(event.organizer.put(url, undefined, { raw: "%PDF-1.7" }));
    const sheet = () => ok(reviewer.get(reviewUrl(event, who)));
    expect((await sheet()).hasResume).toBe(true);
    expect((await reviewer.get(url)).text).toBe("%PDF-1.7");

    await ok(event.organizer.patch(event.url, { settings: { blindReview: true } }));
    expect((await sheet()).hasResume).toBe(false);
    await ok(event.organizer.patch(event.url, { settings: { blindReview: false } }));
    await teamUp(event, [who, reviewer]);
    expect((await reviewer.get(url)).status).toBe(404);
  });

  it("can be drawn without a hold", async () => {
    const event = await newEvent();
    const { registrationId } = await applicant(event);
    const drawn = await nextApplication(await contextOf(event, event.organizer), { hold: false });
    expect(drawn).toMatchObject({ registrationId, holdExpiresAt: null });
    expect(await nextId(event, await reviewerAt(event))).toBe(registrationId);
  });

  it("costs no more rows in a large event, or as the review goes on", async () => {
    const event = await newEvent();
    await crowd(event, 2000);
    for (let round = 0; round < 25; round++) {
      const next = await askNext(event, event.organizer);
      const marked = await mark(event, next.body.application, { motivation: 1, experience: 1 });
      expect([next.usage.trips, marked.usage.trips]).toEqual([2, 3]);
      expect(Math.max(next.usage.read, marked.usage.read)).toBeLessThan(60);
    }
  });
});

import { describe, expect, it } from "vitest";
import { applicant, applicants, crowd, newEvent, person } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { grade, teamUp } from "./support.ts";

const ranksOf = async (event, query = "") =>
  (await ok(event.organizer.get(`${event.url}/ranks?${query}`))).items;
const idsOf = (list) => list.map(({ registrationId }) => registrationId);

describe("ranks", () => {
  it("go by score, then by earlier submission, with the ungraded last", async () => {
    const event = await newEvent();
    const [ungraded, late, early, best] = await applicants(event, 4, (at) => ({
      submittedAt: [1, 9, 5, 20][at],
    }));
    await applicant(event, { submittedAt: null });
    await applicant(event, { withdrawnAt: 1 });
    await Promise.all([grade(event, late, 0), grade(event, early, 0), grade(event, best, 4)]);
    const first = await ok(event.organizer.get(`${event.url}/ranks?limit=3`));
    const ranks = [...first.items, ...(await ranksOf(event, `cursor=${first.nextCursor}`))];
    expect(idsOf(ranks)).toEqual(idsOf([best, early, late, ungraded]));
    expect(ranks.map(({ rank, finalScore }) => [rank, finalScore])).toEqual([
      [1, 80],
      [2, 0],
      [3, 0],
      [4, null],
    ]);
  });

  it("lift a member to the team's mean once the whole team has scores", async () => {
    const event = await newEvent({ settings: { rankBy: "team" } });
    const [strong, weak, alone, equal] = await applicants(event, 4);
    await teamUp(event, [strong, weak, await applicant(event, { submittedAt: null })]);
    await Promise.all([grade(event, weak, 1), grade(event, alone, 2), grade(event, equal, 3)]);
    expect((await ranksOf(event))[2]).toMatchObject({ finalScore: 20, teamScore: null });

    await grade(event, strong, 5);
    const ranks = await ranksOf(event);
    expect(idsOf(ranks)).toEqual(idsOf([strong, equal, weak, alone]));
    const scores = { personalScore: 20, teamScore: 60, finalScore: 60 };
    expect(ranks[2]).toMatchObject(scores);
    const marks = event.organizer.get(`${event.url}/registrations/${weak.registrationId}/marks`);
    expect(await ok(marks)).toMatchObject(scores);
    expect(idsOf(await ranksOf(event, "rankBy=personal")).at(-1)).toBe(weak.registrationId);
  });

  it("allow for harsh and lenient reviewers without touching their marks", async () => {
    const event = await newEvent({ settings: { correctReviewers: true } });
    const [harsh, lenient] = [event.organizer, await person({ role: "organizer", event })];
    const people = await applicants(event, 10);
    for (const [at, who] of people.entries()) {
      await grade(event, who, [2, 1, 1, 1, 0, 3, 4, 4, 4, 5][at], at < 5 ? harsh : lenient);
    }
    const scoresOf = async (query) => {
      const ranks = await ranksOf(event, query);
      return idsOf(people).map((id) => ranks.find((row) => row.registrationId === id).finalScore);
    };
    // Each gave ten marks that stand 30 points from the mean, which shrinks to 15.
    expect(await scoresOf()).toEqual([55, 35, 35, 35, 15, 45, 65, 65, 65, 85]);
    expect(await scoresOf("correctReviewers=false")).toEqual([
      40, 20, 20, 20, 0, 60, 80, 80, 80, 100,
    ]);
  });

  it("hide their own unreleased decision from an organizer who applied", async () => {
    const event = await newEvent();
    await applicant(event, { who: event.organizer, decision: "rejected" });
    expect((await event.organizer.get(`${event.url}/ranks`)).text).not.toContain("rejected");
  });

  it("take three trips, and rows in proportion to the event", async () => {
    const event = await newEvent({ settings: { rankBy: "team", correctReviewers: true } });
    await crowd(event, 2000);
    const { usage } = await event.organizer.get(`${event.url}/ranks`);
    expect(usage.trips).toBe(3);
    expect(usage.read).toBeLessThan(2000 * 20);
  });
});

import { describe, expect, it } from "vitest";
import { DAY } from "../../../src/platform/time.ts";
import { ACCEPTED, CONFIRMED, NOBODY, theAdmin } from "../../support/fixtures.ts";
import { ok } from "../../support/http.ts";
import { jobsSettled, mailTo } from "../../support/jobs.ts";
import { grade, hacker, ht6Event, message, refusal, statusCode, userOf } from "./support.ts";

const idsOf = (users) => users.map(({ _id }) => _id);

async function assign(event, body) {
  const groups = await message(event.admin.post("assignApplicationStatus", body));
  return Object.fromEntries(Object.entries(groups).map(([name, users]) => [name, idsOf(users)]));
}

describe("review", () => {
  it("offers candidates until each is graded, and scores a first-timer out of 12", async () => {
    const event = await ht6Event();
    const first = await hacker(event, { answers: { hackathonsAttended: 0 } });
    await hacker(event, ACCEPTED);
    expect(await message(event.staff.get("getCandidate?category=project"))).toMatchObject({
      _id: first.id,
      hackerApplication: { hackathonsAttended: "None" },
    });
    expect(await refusal(event.staff.get("getCandidate?category=portfolio"))).toBe(
      "404 No applications to review",
    );
    await grade(event, first, 4);
    await message(
      event.admin.post("gradeCandidate", { candidateID: first.id, grades: { project: "1" } }),
    );
    expect((await userOf(event, first)).internal).toMatchObject({
      computedApplicationScore: 75,
      applicationScores: {
        whyHT6: { score: 4, reviewer: event.organizer.id },
        project: { score: 1, reviewer: (await theAdmin()).id },
      },
    });
    expect(await refusal(event.staff.get("getCandidate"))).toBe("404 No applications to review");
  });

  it("refuses bad grades", async () => {
    const event = await ht6Event();
    const [ada, draft, decided] = [
      await hacker(event),
      await hacker(event, { submittedAt: null }),
      await hacker(event, ACCEPTED),
    ];
    const status = (candidateID, grade) =>
      statusCode(event.staff.post("gradeCandidate", { candidateID, grade }));
    for (const marks of [undefined, { project: "high" }, { project: 5 }, { portfolio: 3 }])
      expect(await status(ada.id, marks)).toBe(400);
    expect(await status(NOBODY, { project: 1 })).toBe(404);
    expect([
      await status(ada.id, { charm: 1 }),
      await status(draft.id, { project: 1 }),
      await status(decided.id, { project: 1 }),
    ]).toEqual([403, 403, 403]);
  });

  it("names nobody in blind review", async () => {
    const event = await ht6Event({ settings: { blindReview: true } });
    const ada = await hacker(event);
    const { body, text } = await event.staff.get("getCandidate");
    for (const telling of ["Ada", ada.id, ada.email]) expect(text).not.toContain(telling);
    await grade(event, { id: body.message._id }, 4);
    expect((await userOf(event, ada)).internal.computedApplicationScore).toBe(100);
  });

  it("ranks by the better of a person's score and their team's", async () => {
    const event = await ht6Event();
    const [strong, weak, middling, ungraded] = [
      await hacker(event),
      await hacker(event),
      await hacker(event),
      await hacker(event),
    ];
    await message(event.admin.create("team", { memberIDs: [strong.id, weak.id] }));
    for (const [who, mark] of [
      [strong, 4],
      [weak, 1],
      [middling, 2],
    ])
      await grade(event, who, mark);
    const ranks = await message(event.staff.get("getRanks"));
    expect(ranks[0]).toMatchObject({ id: strong.id, groups: { hacker: true, organizer: false } });
    expect(idsOf(ranks)).toEqual([strong.id, weak.id, middling.id, ungraded.id]);
    expect(idsOf(await message(event.staff.get("getRanks?usePersonalScore=true")))).toEqual([
      strong.id,
      middling.id,
      weak.id,
      ungraded.id,
    ]);
  });
});

it("previews, assigns, releases, promotes and closes the waitlist", async () => {
  const event = await ht6Event({ seats: 1, waitlistSize: 2 });
  const people = [];
  for (const mark of [4, 3, 2, 1]) {
    people.push(await hacker(event));
    await grade(event, people.at(-1), mark);
  }
  const [a, b, c, d] = people;
  const ungraded = await hacker(event);
  const first = { accepted: [a.id], waitlisted: [b.id, c.id], rejected: [d.id], dead: [] };
  await jobsSettled();
  const preview = await event.admin.post("assignApplicationStatus");
  expect([preview.body.message.accepted[0].status.accepted, preview.usage.written]).toEqual([
    true,
    0,
  ]);
  expect(
    await statusCode(event.admin.post("assignApplicationStatus", { waitlistDeadline: "soon" })),
  ).toBe(400);

  expect(await assign(event, { legit: true })).toEqual(first);
  expect((await message(a.api.get("profile"))).status.accepted).toBe(false);
  expect((await message(event.admin.post("releaseApplicationStatus"))).toSorted()).toEqual(
    people.map(({ id }) => id).sort(),
  );
  expect(await mailTo(a.email)).toEqual([]);

  await message(a.api.post("rsvp", { attending: false }));
  const waitlistDeadline = Date.now() + DAY;
  expect(await assign(event, { legit: true, waitlistOver: true, waitlistDeadline })).toEqual({
    accepted: [b.id],
    waitlisted: [],
    rejected: [c.id, d.id],
    dead: [a.id],
  });
  expect(await message(b.api.get("profile"))).toMatchObject({
    computedRSVPDeadline: waitlistDeadline,
    status: { accepted: true, canRSVP: true },
  });
  expect((await userOf(event, ungraded)).status.internalTextStatus).toBe("Applied");
});

it("gives statistics in the documented shape, cached until asked", async () => {
  const event = await ht6Event();
  await grade(event, await hacker(event, { answers: { gender: "Female" } }), 2);
  await hacker(event, { ...CONFIRMED, answers: { gender: "Non-Binary" } });
  const figures = await message(event.admin.get("getStatistics"));
  expect(figures).toMatchObject({
    total: 4,
    groups: { hacker: 2, admin: 1, organizer: 1, volunteer: 0 },
    hacker: {
      status: { applied: 2, accepted: 1, confirmed: 1, declined: 0, statusReleased: 1 },
      questionBreakdown: { phoneNumber: 2, program: 0 },
      submittedApplicationStats: {
        gender: { male: 0, female: 1, nonBinary: 1 },
        review: {
          reviewed: 1,
          notReviewed: 1,
          applicationScores: { project: 1 },
          reviewers: { [event.organizer.id]: { total: 4 } },
        },
      },
    },
    gradeDistribution: { overall: { 50: 1, "-1": 1 }, portfolio: { 1: 1, "-1": 1 } },
  });
  expect(figures.summary[new Date().toISOString().slice(5, 10)].submitted).toEqual({
    dailyChange: 2,
    cumulative: 2,
  });
  await hacker(event);
  const applied = async (update) =>
    (await message(event.admin.get(`getStatistics?update=${update}`))).hacker.status.applied;
  expect([await applied(false), await applied(true)]).toEqual([2, 3]);
});

it("counts genders however another form spelt them", async () => {
  const event = await ht6Event();
  const choices = ["female", "Woman", "MALE", "nonbinary", "Two-Spirit", "Prefer Not to Answer"];
  const questions = [{ key: "gender", label: "Gender", type: "choice", choices }];
  await ok(event.organizer.put(`${event.url}/forms/other`, { name: "Other", questions }));
  for (const gender of choices) await hacker(event, { form: "other", answers: { gender } });
  const { hacker: counts } = await message(event.staff.get("getStatistics"));
  expect(counts.submittedApplicationStats.gender).toEqual({
    male: 1,
    female: 2,
    nonBinary: 1,
    chooseNotToSay: 1,
    other: 1,
  });
});

import { describe, expect, it } from "vitest";
import { applicant, crowd, newEvent } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { addForm, counts, find, idsOf, search, term } from "./support.ts";

const times = (length, make) => Array.from({ length }, (_, index) => make(index));

describe("a filter's size", () => {
  it("may be 200 terms, over 200 fields or one costly field, and not 201", async () => {
    const event = await newEvent({ settings: { rankBy: "team", correctReviewers: true } });
    await addForm(
      event,
      "long",
      times(200, (index) => ({ key: `question${index}`, type: "text" })),
    );
    const answers = Object.fromEntries(times(200, (index) => [`question${index}`, `a${index}`]));
    const wanted = idsOf([await applicant(event, { form: "long", answers })]);
    await applicant(event, { form: "long", answers: { ...answers, question199: "other" } });
    const found = (filter) => find(event.organizer, event, filter);

    const and = times(200, (index) => term(`answers.question${index}`, "in", [`a${index}`, "b"]));
    expect(await found({ and })).toEqual(wanted);
    expect(await found({ text: "a199 a0" })).toEqual(wanted);
    const costly = times(200, (index) => term(index % 2 ? "status" : "scores.final", "ne", index));
    expect(await found({ and: costly })).toHaveLength(2);

    const tooMany = search(event.organizer, event, { filter: { or: [...and, and[0]] } });
    expect(await outcome(tooMany)).toBe("400 filter_too_large");
  });

  it("may be nested as deep as JSON may", async () => {
    const event = await newEvent();
    const wanted = idsOf([await applicant(event)]);
    let filter = term("answers.age", "in", [20, null, "x"]);
    for (let level = 0; level < 14; level++) {
      const or = level % 2 === 0;
      const others = times(13, () => term("scores.final", or ? "eq" : "ne", 1));
      filter = { [or ? "or" : "and"]: [...others, filter] };
    }
    expect(await find(event.organizer, event, filter)).toEqual(wanted);
  });
});

describe("regular expressions", () => {
  it("answers one that would take a backtracking engine for ever", async () => {
    const event = await newEvent();
    await crowd(event, 100, { motivation: `${"a".repeat(5000)}!` });
    const wanted = await applicant(event, { answers: { motivation: "a".repeat(5000) } });
    const filter = term("answers.motivation", "matches", "(a+)+$");
    expect(await find(event.organizer, event, filter)).toEqual(idsOf([wanted]));
  });

  it("refuses too much work, until other terms narrow the rows", async () => {
    const event = await newEvent();
    await crowd(event, 100, { motivation: "a".repeat(5000) });
    const wanted = await applicant(event, { answers: { age: 30, motivation: "a".repeat(500) } });
    const costly = term("answers.motivation", "matches", "[ab]{500}");
    const refused = search(event.organizer, event, { filter: costly });
    expect(await outcome(refused)).toBe("400 pattern_too_costly");
    const narrowed = { not: { or: [term("answers.age", "eq", 20), { not: costly }] } };
    expect(await find(event.organizer, event, narrowed)).toEqual(idsOf([wanted]));
  });
});

it("serves a page among 10,000 applicants in at most three trips", async () => {
  const event = await newEvent();
  await crowd(event, 10_000);
  const hacker = await applicant(event);
  const { organizer } = event;
  const filter = { and: [term("answers.age", "gte", 18), { text: "ada" }] };
  await ok(organizer.put(`${event.url}/saved-filters/adults`, { filter }));

  for (const [body, trips, total] of [
    [{ filter, sort: ["-scores.final", "answers.lastName"] }, 2, 10_001],
    [{ savedFilter: "adults" }, 2, 10_001],
    [{ savedFilter: "adults", filter: term("email", "matches", "^crowd-\\d{2}-") }, 3, 90],
    [{ filter: term("email", "matches", "^crowd-\\d{2}-") }, 3, 90],
  ]) {
    const reply = await search(organizer, event, body);
    expect([reply.usage.trips, reply.body.total, reply.body.items.length]).toEqual([
      trips,
      total,
      50,
    ]);
  }
  const listed = await organizer.get(`${event.url}/registrations?savedFilter=adults`);
  expect([listed.usage.trips, listed.body.total]).toEqual([2, 10_001]);
  const counted = await counts(organizer, event, { by: ["answers.school"] });
  expect([counted.usage.trips, counted.body.items[0].count]).toEqual([2, 10_001]);

  // None of these scans the table.
  const { nextCursor } = await ok(search(organizer, event, { page: 100 }));
  for (const [who, body, mostRows] of [
    [hacker, { filter }, 50],
    [organizer, { filter: term("email", "eq", hacker.email) }, 50],
    [organizer, { filter: term("id", "in", [hacker.registrationId]) }, 50],
    [organizer, { filter: term("accountId", "eq", hacker.id) }, 50],
    [organizer, { cursor: nextCursor }, 200],
  ]) {
    const reply = await search(who, event, body);
    expect(reply.body.items.length).toBeGreaterThan(0);
    expect(reply.usage.read, JSON.stringify(body)).toBeLessThan(mostRows);
  }
}, 120_000);

import { describe, expect, it } from "vitest";
import { MINUTE } from "../../src/platform/time.ts";
import { advanceClock } from "../support/clock.ts";
import {
  ACCEPTED,
  applicant,
  applicants,
  CONFIRMED,
  crowd,
  person,
  theAdmin,
} from "../support/fixtures.ts";
import { client, ok, outcome } from "../support/http.ts";
import { eventWith, mark, NUMBER, newType, STRING } from "./support.ts";

const anything = (...names) => names.map((name) => ({ name, schema: {} }));

async function challengeThenFinal() {
  const provides = [
    { name: "grade", schema: { type: "object", properties: { points: NUMBER } } },
    { name: "note", schema: STRING },
    { name: "room", scope: "phase", schema: STRING },
  ];
  const requires = [
    ...anything("result", "remark", "score"),
    { name: "where", scope: "phase", schema: STRING },
  ];
  const event = await eventWith(
    "application",
    await newType({ provides }),
    await newType({ requires }),
  );
  await ok(
    event.connect(
      [1, "grade", 2, "result"],
      [1, "note", 2, "remark"],
      [0, "score", 2, "score"],
      [1, "room", 2, "where", "phase"],
    ),
  );
  const [, challenge, final] = event.phases;
  return { event, challenge, final, hacker: await applicant(event, ACCEPTED) };
}

describe("participations", () => {
  it("are of those who passed the phase before, or whom staff added", async () => {
    const { event, challenge, hacker } = await challengeThenFinal();
    const [added, unreleased] = [
      await applicant(event),
      await applicant(event, { decision: "accepted" }),
    ];
    await applicant(event, { submittedAt: null });
    await ok(challenge.record([added], { readableData: {} }));
    const idsIn = async ({ url }) =>
      (await ok(event.organizer.get(`${url}/participations`))).items
        .map((each) => each.registrationId)
        .sort();
    const idsOf = (...people) => people.map((each) => each.registrationId).sort();
    expect(await idsIn(event.phases[0])).toEqual(idsOf(hacker, added, unreleased));
    expect(await idsIn(challenge)).toEqual(idsOf(hacker, added));
  });

  it("bring Hackdesk's own data, and no unreleased decision", async () => {
    const names = ["answers", "score", "decision", "team", "attendance", "project"];
    const event = await eventWith(
      "application",
      "teams",
      "attendance",
      "projects",
      await newType({ requires: anything(...names) }),
    );
    await ok(event.connect(...names.map((name, index) => [Math.max(0, index - 2), name, 4, name])));
    const [hacker, waiting] = [
      await applicant(event, { ...CONFIRMED, checkedInAt: 1 }),
      await applicant(event, { decision: "rejected" }),
    ];
    const team = await ok(hacker.post(`${event.url}/me/team`, { name: "Crew" }));
    await ok(event.organizer.patch(event.url, { startsAt: "2020-01-01T00:00:00Z" }));
    await mark(event, hacker, 4);
    await event.phases[0].pass(waiting);

    const read = async ({ registrationId }) =>
      (await ok(event.organizer.get(`${event.phases[4].url}/participations/${registrationId}`)))
        .participation.prevData;
    expect(await read(hacker)).toEqual({
      answers: expect.objectContaining({ firstName: "Ada" }),
      score: 80,
      decision: "accepted",
      team: { id: team.id, name: "Crew", memberIds: [hacker.registrationId] },
      attendance: { checkedIn: true, scans: {} },
      project: { id: team.id, title: "", url: "", tracks: [] },
    });
    expect(Object.keys(await read(waiting))).toEqual(["answers", "attendance"]);

    await ok(
      (await theAdmin()).post("/api/v1/roles", {
        name: "phase-reader",
        grants: [{ action: "phases:read", reach: "all" }],
      }),
    );
    const narrow = await ok(
      (await person({ role: "phase-reader", event })).get(`${event.phases[4].url}/participations`),
    );
    expect(narrow.items.map(({ prevData, person }) => [prevData, person])).toEqual([
      [{}, undefined],
      [{}, undefined],
    ]);
  });

  it("show a participant no result before its release, and never the restricted part", async () => {
    const { event, challenge, final, hacker } = await challengeThenFinal();
    const everything = async () => {
      const paths = [
        `${challenge.url}/me`,
        `${final.url}/me`,
        `${final.url}/caller`,
        `${final.url}/data`,
        `${event.url}/me/phases`,
      ];
      return Promise.all(
        paths.map(async (path) => (await hacker.get(path)).text.replace(/"requestId":"\w+"/, "")),
      );
    };
    const before = await everything();
    await mark(event, hacker, 5);
    await ok(
      challenge.record([hacker], {
        passStatus: "passed",
        restrictedData: { grade: { points: 7 } },
      }),
    );
    await ok(final.record([hacker], { restrictedData: { secret: true } }));
    expect(await everything()).toEqual(before);

    await ok(challenge.record([hacker], { readableData: { note: "Well done" } }));
    await ok(event.organizer.patch(challenge.url, { resultsReleased: true }));
    expect(
      (await ok(hacker.get(`${event.url}/me/phases`))).items.map((each) => each.passStatus),
    ).toEqual(["passed", "passed", "notAssessed"]);
    const path = `${final.url}/participations/${hacker.registrationId}`;
    const { participation } = await ok(hacker.get(path));
    expect(participation.prevData).toEqual({ remark: "Well done" });
    expect(participation).not.toHaveProperty("restrictedData");
    expect((await ok(event.organizer.get(path))).participation.prevData).toEqual({
      result: { points: 7 },
      remark: "Well done",
      score: 100,
    });
    expect(await outcome((await applicant(event)).get(path))).toBe("403 forbidden");
  });

  it("are checked against the schema on write, all or nothing", async () => {
    const { event, challenge, hacker } = await challengeThenFinal();
    const bad = await challenge.record([hacker], {
      passStatus: "passed",
      restrictedData: { grade: { points: "many" } },
    });
    expect(bad.body.errors).toMatchObject([
      { field: "items.0.restrictedData.grade.points", code: "schema_mismatch" },
    ]);
    const outsider = { registrationId: "0".repeat(24) };
    expect(await outcome(challenge.record([hacker, outsider], { passStatus: "passed" }))).toBe(
      "404 registration_not_found",
    );
    expect((await ok(event.organizer.get(`${challenge.url}/participations`))).items).toMatchObject([
      { passStatus: "notAssessed", restrictedData: {} },
    ]);
  });

  it("are checked by a schema whose examples have ids", async () => {
    const example = { id: "a1" };
    const points = { type: "number", minimum: 1, maximum: 5 };
    const schema = { example, properties: { example: points, other: { example } } };
    const event = await eventWith(await newType({ provides: [{ name: "grade", schema }] }));
    const hacker = await applicant(event);
    const record = (value) =>
      outcome(event.phases[0].record([hacker], { readableData: { grade: { example: value } } }));
    expect([await record(5), await record(0), await record(7)]).toEqual([
      "200",
      "400 invalid_input",
      "400 invalid_input",
    ]);
  });

  it("are checked against the finer bounds too", async () => {
    const items = { type: "number", exclusiveMinimum: 0, multipleOf: 5 };
    const schema = { type: "array", uniqueItems: true, items };
    const event = await eventWith(await newType({ provides: [{ name: "marks", schema }] }));
    const hacker = await applicant(event);
    const statusOf = async (marks) =>
      (await event.phases[0].record([hacker], { readableData: { marks } })).status;
    expect(await Promise.all([[5], [0], [7], [5, 5]].map(statusOf))).toEqual([200, 400, 400, 400]);
  });

  it("are none for an applicant at an event with no phases", async () => {
    const event = await eventWith();
    expect(await ok((await applicant(event)).get(`${event.url}/me/phases`))).toEqual({ items: [] });
  });

  it("share the data of a phase as a whole", async () => {
    const { event, challenge, final, hacker } = await challengeThenFinal();
    const write = (parts) => event.organizer.patch(`${challenge.url}/data`, parts);
    expect((await write({ readableData: { room: 4 } })).body.errors).toMatchObject([
      { field: "readableData.room" },
    ]);
    await ok(write({ restrictedData: { room: "Attic" } }));
    await challenge.pass(hacker);
    await ok(event.organizer.patch(challenge.url, { resultsReleased: true }));
    const prevDataFor = async (caller) => (await ok(caller.get(`${final.url}/data`))).prevData;
    expect([await prevDataFor(event.organizer), await prevDataFor(hacker)]).toEqual([
      { where: "Attic" },
      {},
    ]);
  });

  it("have ids of their own, which map to the registration's", async () => {
    const { event, challenge, hacker } = await challengeThenFinal();
    const other = await applicant(event, ACCEPTED);
    const { items } = await ok(event.organizer.get(`${challenge.url}/participations`));
    const ids = items.map(({ id }) => id);
    const map = async (caller, { url }) =>
      (await ok(caller.get(`${url}/participation-ids?ids=${ids}`))).items
        .map((each) => each.registrationId)
        .sort();
    expect(ids).not.toContain(hacker.registrationId);
    expect(await map(event.organizer, challenge)).toEqual(
      [hacker.registrationId, other.registrationId].sort(),
    );
    expect(await map(event.organizer, event.phases[0])).toEqual([]);
    expect(await map(hacker, challenge)).toEqual([hacker.registrationId]);
  });

  it("take three trips a page among 10,000, and read no more rows at the end than at the start", async () => {
    const event = await eventWith(
      "teams",
      "attendance",
      await newType({ requires: anything("team", "attendance") }),
    );
    await ok(event.connect([0, "team", 2, "team"], [1, "attendance", 2, "attendance"]));
    await crowd(event, 10_000);
    const usages = [];
    let total = 0;
    for (let cursor = ""; cursor !== null; ) {
      const { body, usage } = await event.organizer.get(
        `${event.phases[2].url}/participations?limit=500${cursor && `&cursor=${cursor}`}`,
      );
      usages.push(usage);
      total += body.items.length;
      cursor = body.nextCursor;
    }
    expect(total).toBe(10_000);
    expect(usages.filter(({ trips, read }) => trips !== 3 || read > 3000)).toEqual([]);
  });
});

describe("a phase token", () => {
  const narrowed = async (caller, { url }) =>
    client((await ok(caller.post(`${url}/tokens`))).token);

  it("tells a provider who calls, and reads that phase and nothing else", async () => {
    const { event, challenge, final, hacker } = await challengeThenFinal();
    const token = await narrowed(event.organizer, challenge);
    expect(await ok(token.get(`${challenge.url}/caller`))).toMatchObject({
      roles: ["manager", "reader"],
      registrationId: null,
    });
    expect(await outcome(token.get(`${challenge.url}/participations`))).toBe("200");
    for (const refused of [
      token.get(`${final.url}/participations`),
      token.patch(challenge.url, { name: "Mine" }),
      token.post(`${challenge.url}/tokens`),
    ]) {
      expect(await outcome(refused)).toBe("403 outside_token_scope");
    }
    for (const path of ["/api/v1/me", `${event.url}/registrations`])
      expect(await outcome(token.get(path))).toBe("401 invalid_token");

    const own = await narrowed(hacker, challenge);
    expect(await ok(own.get(`${challenge.url}/caller`))).toMatchObject({
      roles: ["participant"],
      registrationId: hacker.registrationId,
    });
    expect(await outcome(own.get(`${challenge.url}/participations`))).toBe("403 forbidden");
    expect(await outcome(hacker.post(`${final.url}/tokens`))).toBe("403 not_in_phase");
  });

  it("dies with its holder's session, and after five minutes", async () => {
    const { event, challenge } = await challengeThenFinal();
    const [leaver, stayer] = await applicants(event, 2, () => ACCEPTED);
    const tokens = [await narrowed(leaver, challenge), await narrowed(stayer, challenge)];
    await ok(leaver.post("/api/v1/auth/logout"));
    expect(await outcome(tokens[0].get(`${challenge.url}/caller`))).toBe("401 token_revoked");
    advanceClock(6 * MINUTE);
    expect(await outcome(tokens[1].get(`${challenge.url}/caller`))).toBe("401 token_expired");
  });
});

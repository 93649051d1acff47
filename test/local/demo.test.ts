import { beforeAll, expect, test } from "vitest";
import { STATUSES } from "../../src/core/model/registrations/status.ts";
import { madeUpAnswers } from "../../src/local/demo/people.ts";
import { seedDemo } from "../../src/local/demo/seed.ts";
import { PRESETS } from "../../src/presets/index.ts";
import { APPLICATION, at, ESSAY, message, newcomer, PDF } from "../compat/hackthe6ix/support.ts";
import { system } from "../support/fixtures.ts";
import { client, ok, outcome, stranger } from "../support/http.ts";

const DEMO = "/api/v1/events/demo";
const as = {};

beforeAll(async () => {
  await seedDemo(system());
  for (const role of ["admin", "organizer", "volunteer", "hacker"]) {
    const login = { email: `${role}@example.com`, password: "hackdesk-demo" };
    as[role] = client((await ok(stranger.post("/api/v1/auth/login", login))).accessToken);
  }
});

test("each account has its role for the whole deployment, and no more", async () => {
  await ok(as.admin.post("/api/v1/events", { slug: "other", name: "Other" }));
  const tries = (path) => Promise.all(Object.values(as).map((who) => outcome(who.get(path))));
  const no = "403 forbidden";
  expect(await tries("/api/v1/events/other/statistics")).toEqual(["200", "200", no, no]);
  expect(await tries("/api/v1/events/other/checkpoints")).toEqual(["200", "200", "200", no]);
});

test("the current event has every preset's forms, free seats and retraction", async () => {
  const event = await ok(as.organizer.get("/api/v1/events/current"));
  expect(event).toMatchObject({ slug: "demo", seats: 500, seatsTaken: 85 });
  expect(event.settings.allowRetraction).toBe(true);
  const { items } = await ok(as.organizer.get(`${DEMO}/forms`));
  expect(new Set(items.map(({ key }) => key))).toEqual(
    new Set(PRESETS.flatMap(({ forms }) => forms.map(({ key }) => key))),
  );
});

test("applicants are in every state, with teams and unreleased decisions", async () => {
  const { statuses, funnel, decisions } = await ok(as.organizer.get(`${DEMO}/statistics`));
  expect(STATUSES.filter((status) => !(statuses[status] > 0))).toEqual([]);
  expect(funnel).toMatchObject({ registered: 253, teams: 16 });
  expect(decisions.unreleased.accepted).toBe(15);
});

test("an import is there to be undone", async () => {
  const { items } = await ok(as.organizer.get(`${DEMO}/imports`));
  const foretold = await ok(as.organizer.post(`${DEMO}/imports/${items[0].id}/undo?dryRun=true`));
  expect(foretold).toMatchObject({ removed: 3, kept: 0 });
});

test("someone who is checked in has marks, a resume and a history in order", async () => {
  const { items } = await ok(as.organizer.get(`${DEMO}/registrations?q=applicant1@example.com`));
  const url = `${DEMO}/registrations/${items[0].id}`;
  expect((await ok(as.organizer.get(`${url}/marks`))).items).toHaveLength(2);
  expect((await as.organizer.get(`${url}/files/resume`)).text).toMatch(/^%PDF-.*%%EOF\n$/s);
  const history = (await ok(as.organizer.get(`${url}/history`))).items;
  const actions = history.toSorted((a, b) => a.version - b.version).map(({ action }) => action);
  expect(actions).toEqual([
    "created",
    "submitted",
    "edited",
    "joinedTeam",
    "decided",
    "released",
    "answered",
    "checkedIn",
  ]);
});

test("its schools can be searched", async () => {
  const { items } = await ok(stranger.get(`${DEMO}/schools?q=imaginaire`));
  expect(items).toEqual([{ name: "Université Imaginaire" }]);
});

test("some applicants have answered the demographic questions, and some have not", async () => {
  const { text } = await as.organizer.get(`${DEMO}/registrations/export?audience=mlh&format=jsonl`);
  const genders = text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).gender ?? null);
  expect(new Set(genders)).toEqual(new Set(["Woman", "Man", "Non-Binary", null]));
});

test("the hacker can apply", async () => {
  const answers = madeUpAnswers(0, ["Example University"]);
  const submitted = await ok(as.hacker.post(`${DEMO}/me/registration/submit`, { answers }));
  expect(submitted.status).toBe("submitted");
});

test("presets set up travel and public counts, and change no other rule unnoticed", async () => {
  const plain = await ok(as.admin.post("/api/v1/events", { slug: "plain", name: "Plain" }));
  const { settings } = await ok(as.organizer.get(DEMO));
  const changed = Object.keys(settings).filter(
    (key) => JSON.stringify(settings[key]) !== JSON.stringify(plain.settings[key]),
  );
  expect(changed.filter((key) => !/^(travel|publicCount)/.test(key)).sort()).toEqual([
    "allowRetraction",
    "rankBy",
  ]);
});

test("both years' Hack the 6ix sites can apply, and its admin site reads everyone", async () => {
  const demo = { slug: "demo" };
  const staff = at(demo, as.organizer);
  const statistics = () => message(staff.get("getStatistics?update=true"));
  const before = (await statistics()).hacker.submittedApplicationStats.gender;
  const { graduationYear, ...shared } = APPLICATION;
  const from2023 = { ...shared, pronouns: "They/Them", projectEssay: ESSAY };
  for (const application of [APPLICATION, from2023]) {
    const { api } = await newcomer(demo);
    expect((await message(api.get("applicationEnums"))).school).toContain("Université Imaginaire");
    await message(api.upload("/api/action/updateResume", "resume", PDF));
    await message(api.post("updateapp", { submit: true, application }));
    expect((await message(api.get("profile"))).hackerApplication).toMatchObject(application);
  }
  const { groups, hacker } = await statistics();
  const filter = { $and: [{ "groups.hacker": true }] };
  expect(await message(staff.find("user", { filter }))).toHaveLength(groups.hacker);
  expect(hacker.submittedApplicationStats.gender.nonBinary).toBe(before.nonBinary + 2);
  const { _id, internal } = await message(staff.get("getCandidate?category=project"));
  expect(internal.applicationScores.project).toEqual({ score: -1 });
  await message(staff.post("gradeCandidate", { candidateID: _id, grade: { project: 3 } }));
  expect(await ok(as.organizer.get("/e/demo/registration/v1/list"))).toHaveLength(groups.hacker);
});

import { expect, it } from "vitest";
import { ORGANIZER_ACTIONS } from "../../../src/core/kernel/rights/actions.ts";
import { someoneWhoMay } from "../../access/helpers.ts";
import { CONFIRMED, person, uniqueEmail } from "../../support/fixtures.ts";
import { at, hacker, ht6Event, message, refusal, statusCode, userOf } from "./support.ts";

const INSUFFICIENT = "403 Access Denied - Insufficient permissions";
const ADMIN_ACTIONS = [
  "assignApplicationStatus",
  "releaseApplicationStatus",
  "createAPIToken",
  "initializeSettingsMapper",
];
const TYPES = "user externaluser team settings apitoken meeting meetingattendance".split(" ");

it("keeps the admins' routes from an organizer and from an organizer's token", async () => {
  const event = await ht6Event();
  const made = await message(event.admin.post("createAPIToken", { groups: ["organizer"] }));
  for (const api of [event.staff, at(event, made, "x-api-token")]) {
    const attempts = [
      ...ADMIN_ACTIONS.map((name) => api.post(name, { groups: ["hacker"] })),
      ...TYPES.flatMap((type) => [api.create(type, { name: "Talk" }), api.remove(type, {})]),
    ];
    expect(new Set(await Promise.all(attempts.map(refusal)))).toEqual(new Set([INSUFFICIENT]));
  }
});

it("does not take the right to erase for being an admin", async () => {
  const event = await ht6Event();
  const roles = [["registrations:erase"], ["registrations:erase", ...ORGANIZER_ACTIONS]];
  for (const actions of roles) {
    const api = at(event, await someoneWhoMay(...actions));
    const attempts = [
      ...ADMIN_ACTIONS.map((name) => api.post(name, { groups: ["hacker"] })),
      api.create("meeting", { name: "Talk" }),
      api.remove("user", {}),
      api.edit("settings", {}, { universe: { private: { maxAccepted: 1 } } }),
    ];
    expect(new Set(await Promise.all(attempts.map(statusCode)))).toEqual(new Set([403]));
  }
});

it("opens them to a role with the right to them", async () => {
  const api = at(await ht6Event(), await someoneWhoMay("compat:admin", ...ORGANIZER_ACTIONS));
  expect(await statusCode(api.post("releaseApplicationStatus", {}))).toBe(200);
});

it("opens them to the event's own admin", async () => {
  const event = await ht6Event();
  const admin = at(event, await person({ role: "admin", event }));
  for (const name of ADMIN_ACTIONS)
    expect(await statusCode(admin.post(name, { groups: ["hacker"] }))).toBe(200);
  const id = await message(admin.create("user", { email: uniqueEmail() }));
  expect(await message(admin.remove("user", { _id: id }))).toEqual([id]);
});

it("lets only an admin edit settings and scores", async () => {
  const event = await ht6Event();
  const ada = await hacker(event);
  const edits = [
    ["settings", {}, { universe: { private: { maxAccepted: 1 } } }],
    ["user", { _id: ada.id }, { internal: { applicationScores: { project: { score: 3 } } } }],
  ];
  for (const edit of edits) {
    expect(await refusal(event.staff.edit(...edit))).toBe("403 Write Denied");
    expect(await message(event.admin.edit(...edit))).toHaveLength(1);
  }
  const notes = { internal: { notes: "Seen" } };
  await message(event.staff.edit("user", { _id: ada.id }, notes, { noFlatten: true }));
  expect((await userOf(event, ada)).internal).toMatchObject({
    notes: "Seen",
    applicationScores: { project: { score: 3 } },
  });
});

it("shows the deployment's staff only to someone who may see them natively", async () => {
  const event = await ht6Event();
  const admins = { filter: { "groups.admin": true } };
  expect(await message(event.staff.find("user", admins))).toEqual([]);
  expect(await message(event.admin.find("user", admins))).toHaveLength(1);
});

it("answers values of every wrong kind without a fault", async () => {
  const event = await ht6Event();
  const [ada, draft] = [await hacker(event, CONFIRMED), await hacker(event, { submittedAt: null })];
  const { admin } = event;
  const meetingID = await message(admin.create("meeting", { name: "Talk" }));
  await message(admin.create("meetingattendance", { meetingID, userID: ada.id }));
  await message(admin.create("team", { memberIDs: [ada.id] }));
  const user = { _id: ada.id };
  const calls = (odd) => [
    () => admin.find("user", { filter: odd }),
    () => admin.find("user", { filter: { _id: odd, checkInTime: { $gt: odd } }, text: odd }),
    () => admin.find("user", { filter: { "hackerApplication.age": odd, "status.applied": odd } }),
    () => admin.find("team", { filter: { memberIDs: { $in: odd } }, sortField: odd }),
    () => admin.edit("user", user, { hackerApplication: { city: odd } }),
    () => admin.edit("user", user, { personalRSVPDeadline: odd }),
    () => admin.edit("user", user, { discord: { suffix: odd } }),
    () => admin.edit("team", {}, { code: odd }),
    () => admin.edit("meetingattendance", {}, { exitTime: odd }),
    () => admin.edit("settings", {}, { universe: { private: { maxAccepted: odd } } }),
    () => admin.create("meeting", { name: odd }),
    () => admin.post("gradeCandidate", { candidateID: ada.id, grade: odd }),
    () => admin.post("sendEmail", { email: ada.email, templateName: odd }),
    () => admin.post("recordMeetingLeave", { meetingID: odd, userID: ada.id }),
    () => admin.request("GET", `/api/gridfs?filename=${encodeURIComponent(odd)}`),
    () => ada.api.post("rsvp", { attending: true, form: { selectedCompanies: odd } }),
    () => draft.api.post("updateapp", { application: { hackathonsAttended: odd } }),
  ];
  const faults = [];
  for (const odd of [null, -1.5, "李明\u0000'%/..", [{}], { constructor: 1 }]) {
    for (const call of calls(odd)) {
      if ((await call()).status >= 500) faults.push(`${JSON.stringify(odd)} in ${call}`);
    }
  }
  expect(faults).toEqual([]);
});

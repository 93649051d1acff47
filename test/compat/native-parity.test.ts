// What the compatible APIs let staff correct, a native client can correct too.
import { expect, it } from "vitest";
import { applicant, applicants, CONFIRMED, NOBODY, newEvent, person } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";

it("replaces other reviewers' marks", async () => {
  const event = await newEvent();
  const path = `${event.url}/registrations/${(await applicant(event)).registrationId}`;
  const other = await person({ role: "organizer", event });
  await ok(other.patch(`${path}/review`, { marks: { motivation: 1, experience: 2 } }));
  await ok(
    event.organizer.patch(`${path}/review`, { marks: { motivation: 5 }, replaceOthers: true }),
  );
  expect((await ok(other.get(`${path}/marks`))).items).toMatchObject([
    { category: "experience", mark: 2, reviewerId: other.id },
    { category: "motivation", mark: 5, reviewerId: event.organizer.id },
  ]);
});

it("chooses a team's code", async () => {
  const event = await newEvent();
  const { organizer, url } = event;
  const [ada, bo] = await applicants(event, 2);
  const teamOf = async ({ registrationId: leaderId }) =>
    `${url}/teams/${(await ok(organizer.post(`${url}/teams`, { leaderId }))).id}/code`;
  expect((await ok(organizer.put(await teamOf(ada), { code: " Rocket" }))).code).toBe("rocket");
  const clash = await organizer.put(await teamOf(bo), { code: "rocket" });
  expect([clash.status, clash.body.errors]).toMatchObject([400, [{ field: "code" }]]);
});

it("corrects the times of a visit", async () => {
  const event = await newEvent();
  const { organizer, url } = event;
  const { registrationId } = await applicant(event, CONFIRMED);
  const talk = await ok(
    organizer.post(`${url}/checkpoints`, { name: "Talk", needsCheckIn: false }),
  );
  const movement = { person: { registrationId }, direction: "enter" };
  const { id } = await ok(organizer.post(`${url}/checkpoints/${talk.id}/movements`, movement));
  const times = { enteredAt: "2026-03-01T10:00:00.000Z", exitedAt: "2026-03-01T11:00:00.000Z" };
  await ok(organizer.patch(`${url}/scans/${id}`, times));
  expect((await ok(organizer.get(`${url}/scans`))).items).toMatchObject([times]);
  expect(await outcome(organizer.patch(`${url}/scans/${NOBODY}`, times))).toBe(
    "404 scan_not_found",
  );
});

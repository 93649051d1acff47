import { expect, it } from "vitest";
import { HOUR } from "../../src/platform/time.ts";
import { judgedEvent, teamOf, upcomingContest } from "../projects/support.ts";
import { submit } from "../support/applying.ts";
import { advanceClock } from "../support/clock.ts";
import { applicant, CONFIRMED, newEvent, person } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { hookAt } from "./support.ts";

it("follows an applicant from applying to their RSVP, and says nothing before a release", async () => {
  const [event, other] = [await newEvent(), await newEvent()];
  const hook = await hookAt(event, ["registration", "decision", "rsvp"]);
  const onlyRsvps = await hookAt(event, ["rsvp"]);
  const elsewhere = await hookAt(other, ["registration", "decision", "rsvp"]);
  const hacker = await person();
  const { id } = await ok(submit(hacker, event));
  expect(await hook.types()).toEqual(["registration.created", "registration.submitted"]);

  await ok(
    event.organizer.put(`${event.url}/registrations/${id}/decision`, { decision: "accepted" }),
  );
  expect(await hook.heard()).toEqual([]);
  await ok(hacker.post(`${event.url}/me/team`, { name: "Crew" }));
  const meanwhile = await hook.heard();
  expect(meanwhile).toMatchObject([{ type: "registration.updated" }]);
  expect(JSON.stringify(meanwhile)).not.toMatch(/accepted|answers|version|staffNotes/);

  await ok(event.organizer.post(`${event.url}/decisions/release`, {}));
  await ok(hacker.post(`${event.url}/me/rsvp`, { attending: true }));
  const byType = Object.fromEntries((await hook.heard()).map(({ type, data }) => [type, data]));
  expect(byType).toMatchObject({
    "decision.released": {
      event: { slug: event.slug },
      registration: { id, email: hacker.email, status: "accepted", rsvp: null },
    },
    "rsvp.answered": { registration: { status: "confirmed" } },
  });
  expect(await onlyRsvps.types()).toEqual(["rsvp.answered"]);
  expect(await elsewhere.heard()).toEqual([]);
});

it("tells of each scan once, and of none that was refused", async () => {
  const event = await newEvent();
  const { registrationId } = await applicant(event, CONFIRMED);
  const hook = await hookAt(event, ["scan"]);
  const post = (path, body) =>
    event.organizer.post(event.url + path, { person: { registrationId }, ...body });
  await ok(event.organizer.post(`${event.url}/checkpoints`, { key: "lunch", name: "Lunch" }));
  expect(await outcome(post("/checkpoints/lunch/scans"))).toMatch(/not_checked_in/);
  expect(await outcome(post("/checkpoints/lunch/movements", { direction: "enter" }))).toMatch(
    /not_checked_in/,
  );
  expect(await hook.heard()).toEqual([]);

  const checkIns = await Promise.all([1, 2, 3].map(() => post("/check-ins", { nonce: "once" })));
  expect(checkIns.map(({ usage }) => usage.trips)).toEqual([2, 2, 2]);
  expect(await hook.heard()).toMatchObject([
    { type: "scan.recorded", data: { scan: { registrationId, checkpoint: null } } },
  ]);
  const { scan } = await ok(post("/checkpoints/lunch/scans"));
  expect(await hook.heard()).toMatchObject([
    { data: { scan: { id: scan.id, checkpoint: "lunch" } } },
  ]);
  await ok(event.organizer.delete(`${event.url}/scans/${scan.id}`));
  await ok(post("/checkpoints/lunch/movements", { direction: "enter" }));
  expect(await hook.types()).toEqual(["scan.moved", "scan.undone"]);
});

it("tells of a project when its team edits it and when it gets a table", async () => {
  const event = await upcomingContest();
  const { leader } = await teamOf(event, "maker");
  const hook = await hookAt(event, ["project"]);
  advanceClock(2 * HOUR);
  await ok(leader.patch(`${event.url}/me/project`, { title: "Kettle" }));
  expect(await hook.heard()).toMatchObject([
    { type: "project.updated", data: { project: { title: "Kettle", tableNumber: null } } },
  ]);
  await ok(event.organizer.post(`${event.url}/projects/assign-tables`));
  expect(await hook.heard()).toMatchObject([{ data: { project: { tableNumber: 1 } } }]);
});

it("tells of an imported project once, and of no edit that was refused", async () => {
  const event = await judgedEvent(2);
  const hook = await hookAt(event, ["project"]);
  const taken = event.organizer.patch(`${event.url}/projects/${event.projectIds[0]}`, {
    tableNumber: 2,
  });
  expect(await outcome(taken)).toBe("409 table_number_taken");
  const raw = "Project Title,Submission Url\nKettle,https://example.com/submissions/1-kettle\n";
  const headers = { "content-type": "text/csv" };
  await ok(event.organizer.post(`${event.url}/projects/import`, undefined, { raw, headers }));
  expect(await hook.heard()).toMatchObject([
    { data: { project: { title: "Kettle", tableNumber: 3 } } },
  ]);
});

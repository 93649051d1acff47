import { expect, it } from "vitest";
import { applicant, applicants, crowd, newEvent, person } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { everyone, seatsTaken, subjects } from "./support.ts";

const EVERYONE = { and: [] };

const decideAll = (event, body, query = "", caller = event.organizer) =>
  caller.post(`${event.url}/registrations/bulk-decide${query}`, body);

const decisions = async (event) => (await everyone(event)).map(({ decision }) => decision);

it("decides on what a filter matches, tells nobody, and only counts on a dry run", async () => {
  const event = await newEvent({ seats: 5 });
  const [first] = await applicants(event, 3, (at) => (at === 2 ? { decision: "rejected" } : {}));
  const body = { filter: { field: "decision", op: "exists", value: false }, decision: "accepted" };

  const counts = { matched: 2, changed: 2, leftOut: 0 };
  expect(await ok(decideAll(event, body, "?dryRun=true"))).toEqual({ dryRun: true, ...counts });
  expect(await seatsTaken(event)).toBe(0);

  expect(await ok(decideAll(event, body))).toEqual({ dryRun: false, ...counts });
  expect((await decisions(event)).sort()).toEqual(["accepted", "accepted", "rejected"]);
  expect(await seatsTaken(event)).toBe(2);
  expect(await subjects(first)).toEqual([]);
  const own = await ok(first.get(`${event.url}/me/registration/history`));
  expect(own.items.map(({ action }) => action)).not.toContain("decided");

  await ok(decideAll(event, { filter: EVERYONE, decision: null }));
  expect(await decisions(event)).toEqual([null, null, null]);
  expect(await seatsTaken(event)).toBe(0);
});

it("leaves out drafts, the withdrawn and the caller's own", async () => {
  const event = await newEvent();
  await applicant(event);
  await applicant(event, { submittedAt: null });
  await applicant(event, { withdrawnAt: Date.now() });
  await applicant(event, { who: event.organizer });
  const body = { filter: EVERYONE, decision: "accepted" };
  expect(await ok(decideAll(event, body))).toMatchObject({ matched: 4, changed: 1, leftOut: 3 });
  expect(await seatsTaken(event)).toBe(1);
  expect(await ok(decideAll(event, body))).toMatchObject({ changed: 0 });
});

it("changes nothing if the seats run out, and takes two trips for a crowd", async () => {
  const event = await newEvent({ seats: 299 });
  await crowd(event, 300);
  const preview = decideAll(event, { filter: EVERYONE, decision: "accepted" }, "?dryRun=true");
  expect(await outcome(preview)).toBe("409 no_seat");
  const refused = await decideAll(event, { filter: EVERYONE, decision: "accepted" });
  expect(await outcome(refused)).toBe("409 no_seat");
  expect(new Set(await decisions(event))).toEqual(new Set([null]));

  const reply = await decideAll(event, { filter: EVERYONE, decision: "waitlisted" });
  expect(reply.body.changed).toBe(300);
  expect(reply.usage.trips).toBe(2);
});

it("needs a selection, and the right to decide", async () => {
  const event = await newEvent();
  const unnamed = await decideAll(event, { decision: "rejected" });
  expect(unnamed.body.errors).toMatchObject([{ field: "filter", code: "required" }]);
  const sponsor = await person({ role: "sponsor", event });
  const body = { filter: EVERYONE, decision: "rejected" };
  expect((await decideAll(event, body, "", sponsor)).status).toBe(403);
});

import { beforeAll, expect, it } from "vitest";
import { term } from "../search/support.ts";
import { ACCEPTED, applicant, CONFIRMED, holderOf } from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { openDesk } from "./desk.ts";

const released = (decision) => ({ decision, releasedDecision: decision });
const PEOPLE = {
  draft: { submittedAt: null },
  submitted: {},
  secretlyAccepted: { decision: "accepted" },
  rejected: released("rejected"),
  rejectedGuest: { kind: "guest", ...released("rejected") },
  waitlisted: released("waitlisted"),
  accepted: ACCEPTED,
  declined: { ...released("accepted"), rsvp: "no" },
  confirmed: CONFIRMED,
  secretlyRejected: { ...CONFIRMED, decision: "rejected" },
  guest: { kind: "guest" },
};
const COMING = ["confirmed", "secretlyRejected", "guest"];
const LISTED = ["waitlisted", "accepted", "declined", ...COMING];

let desk: Awaited<ReturnType<typeof openDesk>>;
let url = "";
const people = {};
const names = (items) => items.map(({ answers }) => answers.firstName).sort();
const withDiet = (items) => names(items.filter(({ answers }) => answers.dietaryRestrictions));

beforeAll(async () => {
  desk = await openDesk();
  url = desk.event.url;
  for (const [firstName, facts] of Object.entries(PEOPLE)) {
    const answers = { firstName, age: 16, dietaryRestrictions: ["Halal"] };
    people[firstName] = await applicant(desk.event, { answers, ...facts });
  }
});

it.each(["roster", "attendees?q=example", "registrations"])(
  "lists to a volunteer at %s nobody undecided or rejected, and details only of who is coming",
  async (path) => {
    const { items } = await ok(desk.volunteer.get(`${url}/${path}`));
    expect(names(items)).toEqual(LISTED.toSorted());
    expect(withDiet(items)).toEqual(COMING.toSorted());
    const minors = items.filter(({ warnings }) => warnings?.includes("minorWithoutConsent"));
    expect(names(minors)).toEqual(path === "registrations" ? [] : COMING.toSorted());
  },
);

it("does not let a volunteer filter by the diet of those who are not coming", async () => {
  const filter = term("answers.dietaryRestrictions", "exists", true);
  const { items } = await ok(desk.volunteer.post(`${url}/registrations/search`, { filter }));
  expect(names(items)).toEqual(COMING.toSorted());
});

it("tells a volunteer only the name of a rejected person who shows their ticket", async () => {
  const person = { scanned: await desk.ticketOf(people.rejected) };
  expect(await outcome(desk.checkIn(person))).toBe("409 not_admissible");
  const shown = await ok(desk.volunteer.post(`${url}/attendees/lookup`, { person }));
  expect(shown.answers).toEqual({ firstName: "rejected", lastName: "Example" });
  expect(shown.warnings).toEqual([]);
});

it("shows everyone to staff who can give a place at the door", async () => {
  const keeper = await holderOf(desk.event, "door:scan", "door:manage");
  const { items } = await ok(keeper.get(`${url}/roster`));
  expect(withDiet(items)).toEqual(Object.keys(PEOPLE).sort());
});

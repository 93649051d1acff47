import { describe, expect, it } from "vitest";
import { urlOf } from "../admissions/support.ts";
import { counts, find, idsOf, term } from "../search/support.ts";
import {
  ACCEPTED,
  applicant,
  applicants,
  CONFIRMED,
  newEvent,
  person,
  theAdmin,
} from "../support/fixtures.ts";
import { ok, outcome } from "../support/http.ts";
import { jobsSettled } from "../support/jobs.ts";
import { teamOf, WAITLISTED } from "./support.ts";

const remove = async (event, who) => (await theAdmin()).delete(urlOf(event, who));
const restore = async (event, who) => (await theAdmin()).post(`${urlOf(event, who)}/restore`);

describe("deleting a registration", () => {
  it("gives its seat to the waitlist and its team to the next member", async () => {
    const event = await newEvent({ seats: 1, settings: { refillWaitlist: true } });
    const [leader, waiting] = [
      await applicant(event, CONFIRMED),
      await applicant(event, WAITLISTED),
    ];
    await teamOf(event, leader, waiting);
    const volunteer = await person({ role: "volunteer", event });
    expect(await outcome(volunteer.delete(urlOf(event, leader)))).toBe("403 forbidden");
    await ok(event.organizer.delete(urlOf(event, leader)));
    await jobsSettled();

    const heir = { and: [term("status", "eq", "accepted"), term("team.isLeader", "eq", true)] };
    expect(await find(event.organizer, event, heir)).toEqual(idsOf([waiting]));
    expect(await find(event.organizer, event, undefined, { deleted: "only" })).toEqual(
      idsOf([leader]),
    );
    expect(await outcome(remove(event, leader))).toBe("404 registration_not_found");
    expect(await outcome(restore(event, leader))).toBe("409 no_seat");
  });

  it("is undone with its seat, unless the person has applied again", async () => {
    const event = await newEvent({ seats: 2 });
    const [back, again] = await applicants(event, 2, () => ACCEPTED);
    expect(await outcome(restore(event, back))).toBe("409 registration_not_deleted");
    await ok(remove(event, back));
    await ok(remove(event, again));
    await applicant(event, { who: again });

    expect(await outcome(restore(await newEvent(), back))).toBe("404 registration_not_found");
    expect(await ok(restore(event, back))).toMatchObject({ deletedAt: null, holdsSeat: true });
    expect(await outcome(restore(event, again))).toBe("409 registered_since");
    expect((await ok(event.organizer.get(event.url))).seatsTaken).toBe(1);
  });

  it("can be done by filter, after a dry run", async () => {
    const event = await newEvent();
    const [one, two] = await applicants(event, 3);
    await teamOf(event, one, two);
    const url = `${event.url}/registrations/bulk-delete`;
    const admin = await theAdmin();
    const body = { filter: term("teamId", "exists", true) };
    const left = async () => (await ok(counts(admin, event, {}))).total;

    expect(await outcome(admin.post(url, {}))).toBe("400 invalid_input");
    expect([(await ok(admin.post(`${url}?dryRun=true`, body))).matched, await left()]).toEqual([
      2, 3,
    ]);
    expect([(await ok(admin.post(url, body))).matched, await left()]).toEqual([2, 1]);
  });
});

import { describe, expect, it } from "vitest";
import { DAY } from "../../src/platform/time.ts";
import { fromNow } from "../support/clock.ts";
import { ACCEPTED, applicant, CONFIRMED, crowd, newEvent } from "../support/fixtures.ts";
import { ok } from "../support/http.ts";
import { assign, everyone, ranked, release, seatsTaken, statuses, WAITLISTED } from "./support.ts";

const decisionsIn = (list) => list.map(({ decision }) => decision);

describe("assigning by rank", () => {
  it("does what its preview showed, and releases nothing", async () => {
    const event = await newEvent({ seats: 2, waitlistSize: 1 });
    await ranked(event, 4);
    await applicant(event);
    const preview = await assign(event, {}, "?dryRun=true");
    const expected = ["accepted", "accepted", "waitlisted", "rejected", null];
    expect(decisionsIn(preview.body.items)).toEqual(expected);
    expect(preview.body).toMatchObject({ changed: 4, ungraded: 1, counts: { undecided: 1 } });
    expect(new Set(decisionsIn(await everyone(event)))).toEqual(new Set([null]));

    expect(await ok(assign(event))).toEqual({ ...preview.body, dryRun: false });
    expect(decisionsIn(await everyone(event))).toEqual(expected);
    expect(new Set(await statuses(event))).toEqual(new Set(["submitted"]));
    expect(await seatsTaken(event)).toBe(2);
    expect(await ok(assign(event))).toMatchObject({ changed: 0 });
  });

  it("counts everyone and pages the outcomes, by the cursors of the ranks", async () => {
    const event = await newEvent({ seats: 2, waitlistSize: 1 });
    await ranked(event, 4);
    const first = await ok(assign(event, {}, "?dryRun=true&limit=2"));
    expect(decisionsIn(first.items)).toEqual(["accepted", "accepted"]);
    const { nextCursor } = await ok(event.organizer.get(`${event.url}/ranks?limit=2`));
    expect(first).toMatchObject({ changed: 4, nextCursor });

    const second = await ok(assign(event, {}, `?dryRun=true&limit=2&cursor=${nextCursor}`));
    expect(decisionsIn(second.items)).toEqual(["waitlisted", "rejected"]);
    expect(second).toMatchObject({ counts: first.counts, nextCursor: null });
    const refused = await assign(event, {}, `?cursor=${nextCursor}`);
    expect(refused.body.errors).toMatchObject([{ field: "cursor" }]);
    expect(await seatsTaken(event)).toBe(0);
  });

  it("decides on the ungraded only when asked", async () => {
    const event = await newEvent({ seats: 5 });
    await applicant(event);
    expect((await ok(assign(event))).items).toMatchObject([
      { decision: null, passedOver: "ungraded" },
    ]);
    expect(await ok(assign(event, { includeUngraded: true }))).toMatchObject({
      ungraded: 0,
      counts: { accepted: 1 },
    });
  });

  it("gives lapsed seats to the waitlist, with a deadline, and can close it", async () => {
    const event = await newEvent({ seats: 2, waitlistSize: 2 });
    const facts = [{ ...ACCEPTED, rsvpDeadlineAt: 1 }, WAITLISTED, {}, {}, WAITLISTED, CONFIRMED];
    await ranked(event, 6, (place) => facts[place]);
    const promotedDeadlineAt = fromNow(DAY);
    const { items, counts } = await ok(assign(event, { promotedDeadlineAt }));
    expect(items[0].passedOver).toBe("lapsed");
    expect(counts).toEqual({ accepted: 2, waitlisted: 2, rejected: 1, undecided: 0, lapsed: 1 });
    expect((await everyone(event))[1].deadlines.rsvpDeadlineAt).toBeNull();
    await ok(release(event));
    expect((await everyone(event))[1].deadlines.rsvpDeadlineAt).toBe(promotedDeadlineAt);
    expect((await statuses(event)).join()).toBe(
      "expired,accepted,waitlisted,rejected,waitlisted,confirmed",
    );

    const closed = await ok(assign(event, { closeWaitlist: true }));
    expect(closed).toMatchObject({ changed: 2, counts: { waitlisted: 0, rejected: 3 } });
  });

  it("overbooks only where seats go to those who answer first", async () => {
    const event = await newEvent({ seats: 1 });
    await ranked(event, 4);
    expect((await assign(event, { acceptUpTo: 3 })).body.errors).toMatchObject([
      { field: "acceptUpTo" },
    ]);
    await ok(event.organizer.patch(event.url, { settings: { seatTakenOn: "rsvp" } }));
    expect((await ok(assign(event, { acceptUpTo: 3 }))).counts).toMatchObject({
      accepted: 3,
      waitlisted: 1,
    });
    expect(await seatsTaken(event)).toBe(0);
  });

  it("fills each seat once when run twice at once, in two trips for any crowd", async () => {
    const event = await newEvent({ seats: 300, waitlistSize: 100 });
    await crowd(event, 2000);
    const both = await Promise.all([1, 2].map(() => assign(event, { includeUngraded: true })));
    expect(both.map(({ body }) => body.changed).sort()).toEqual([0, 2000]);
    expect(both[0].body.counts).toMatchObject({ accepted: 300, waitlisted: 100, rejected: 1600 });
    expect(both[0].bytes.length).toBeLessThan(10_000);
    expect(await seatsTaken(event)).toBe(300);
    const released = await release(event, { notify: false });
    expect(released.body.released).toBe(2000);
    expect([both[0].usage.trips, released.usage.trips]).toEqual([2, 2]);
    expect(Math.max(both[0].usage.read, both[1].usage.read)).toBeLessThan(2000 * 60);
  });
});

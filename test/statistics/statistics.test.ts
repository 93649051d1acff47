import { describe, expect, it, vi } from "vitest";
import { customRoles } from "../../src/core/features/access/tables.ts";
import { reviews } from "../../src/core/features/review/tables.ts";
import { jobs } from "../../src/core/kernel/outbox/tables.ts";
import { newId } from "../../src/platform/ids.ts";
import { MINUTE } from "../../src/platform/time.ts";
import { openDesk } from "../door/desk.ts";
import { advanceClock, setClock } from "../support/clock.ts";
import {
  ACCEPTED,
  applicant,
  CONFIRMED,
  crowd,
  newEvent,
  person,
  system,
} from "../support/fixtures.ts";
import { ok, stranger } from "../support/http.ts";
import { env } from "../support/workerd.ts";

const figures = (event, who = event.organizer, query = "") =>
  ok(who.get(`${event.url}/statistics${query}`));

const valuesOf = ({ answers }, key) => answers.find((question) => question.key === key)?.values;

/** Someone who may read statistics and do only the given actions. */
async function analyst(event, ...actions) {
  const { db, now } = system();
  const name = `analyst-${crypto.randomUUID()}`;
  const grants = ["statistics:read", ...actions].map((action) => ({ action, reach: "all" }));
  await db.insert(customRoles).values({ id: newId(now), name, description: "", grants });
  return person({ role: name, event });
}

describe("statistics", () => {
  it("count the funnel in one trip after the context", async () => {
    const event = await newEvent();
    const everyone = [
      { submittedAt: null },
      { decision: "rejected" },
      { decision: "accepted", releasedDecision: "waitlisted", holdsSeat: true },
      { ...ACCEPTED, holdsSeat: false, rsvpDeadlineAt: 1 },
      CONFIRMED,
      { ...CONFIRMED, checkedInAt: 1 },
      { deletedAt: 1 },
      { kind: "guest", form: "guest" },
    ];
    for (const facts of everyone) await applicant(event, facts);
    await applicant(await newEvent());
    const { body, usage } = await event.organizer.get(`${event.url}/statistics`);
    expect(usage.trips).toBe(2);
    expect(body).toMatchObject({
      kinds: { hacker: 6, guest: 1 },
      funnel: { registered: 6, submitted: 5, released: 4, accepted: 3, confirmed: 2, checkedIn: 1 },
      statuses: { draft: 1, submitted: 1, waitlisted: 1, expired: 1, confirmed: 1, rejected: 0 },
      decisions: { made: { accepted: 4 }, unreleased: { accepted: 1, rejected: 1 }, seatsTaken: 3 },
    });
    expect((await figures(event, event.organizer, "?kind=guest")).funnel.registered).toBe(1);
  });

  it("unnest lists and leave out free text and drafts", async () => {
    const event = await newEvent();
    const eats = (dietaryRestrictions, facts) =>
      applicant(event, { answers: { dietaryRestrictions, motivation: "Robots" }, ...facts });
    await eats(["Vegan", "Halal"], CONFIRMED);
    await eats(["Vegan", "No celery", "No kiwi"]);
    await eats(["Vegan"], { submittedAt: null });
    const all = await figures(event);
    expect(valuesOf(all, "dietaryRestrictions")).toEqual([
      { value: "Vegan", submitted: 2, confirmed: 1, checkedIn: 0 },
      { value: "Halal", submitted: 1, confirmed: 1, checkedIn: 0 },
      { value: null, submitted: 1, confirmed: 0, checkedIn: 0 },
    ]);
    expect(valuesOf(all, "codeOfConduct")).toMatchObject([{ value: true, submitted: 2 }]);
    expect(valuesOf(all, "age")).toMatchObject([{ value: 20, submitted: 2 }]);
    expect(all.answered).toMatchObject({ motivation: 3, github: 0 });
    expect(JSON.stringify(all)).not.toMatch(/Robots|celery|Ada/);
  });

  it("show each caller only what they may read, through the cache too", async () => {
    const event = await newEvent();
    await applicant(event, { decision: "rejected", answers: { shareWithSponsors: true } });
    await applicant(event, { answers: { school: "Private College" } });
    expect((await figures(event)).decisions.unreleased.rejected).toBe(1);

    const bare = await figures(event, await analyst(event));
    expect(bare).not.toHaveProperty("decisions");
    expect(bare.review).not.toHaveProperty("reviewers");
    expect([bare.answers, bare.answered, bare.statuses.submitted]).toEqual([[], {}, 2]);
    const reader = await figures(event, await analyst(event, "registrations:read"));
    expect(reader).not.toHaveProperty("decisions");
    expect(valuesOf(reader, "school")).toHaveLength(2);
    const sponsor = await figures(event, await analyst(event, "registrations:read-shared"));
    expect(valuesOf(sponsor, "school")).toMatchObject([{ value: "Example University" }]);
    expect(valuesOf(sponsor, "age")).toBeUndefined();
  });

  it("follow review", async () => {
    const event = await newEvent({ settings: { reviewsPerApplication: 2 } });
    const [a, b, c] = [await applicant(event), await applicant(event), await applicant(event)];
    await applicant(event);
    const second = await person({ profile: { firstName: "Grace" } });
    const mark = ({ registrationId }, { id }, category, mark) => ({
      ...{ eventId: event.id, registrationId, reviewerId: id },
      ...{ category, mark, outOf: 5, markedAt: 1 },
    });
    const both = (who, by, value) => [
      mark(who, by, "motivation", value),
      mark(who, by, "experience", value),
    ];
    const { organizer } = event;
    const marks = [both(a, organizer, 5), both(a, second, 3), both(b, organizer, 1)].flat();
    await system()
      .db.insert(reviews)
      .values([...marks, mark(c, organizer, "motivation", 5)]);
    expect((await figures(event)).review).toMatchObject({
      ...{ applications: 4, untouched: 1, scored: 2, complete: 1 },
      reviewers: [
        { name: organizer.email, applications: 3, marks: 5 },
        { name: "Grace", applications: 1, marks: 2 },
      ],
      scores: [
        { score: 20, count: 1 },
        { score: 80, count: 1 },
      ],
      marks: { motivation: [{ count: 1 }, { count: 1 }, { score: 5, count: 2 }] },
    });
  });

  it("count people and scans at each checkpoint", async () => {
    const { event, confirmed, checkpoint, scan } = await openDesk();
    await checkpoint("lunch", { limitPerPerson: 2, startsAt: "2026-01-01T12:00:00Z" });
    await checkpoint("dinner");
    const hacker = await confirmed({ checkedInAt: 1 });
    for (const _ of [1, 2]) await ok(scan("lunch", hacker));
    expect((await figures(event)).attendance).toMatchObject({
      checkedIn: 1,
      checkpoints: [
        { key: "lunch", people: 1, scans: 2 },
        { key: "dinner", people: 0, scans: 0 },
      ],
    });
  });

  it.each([
    ["America/Toronto", "2026-11-01T04:00:00Z", "2026-11-02T04:59:59Z", "2026-11-02T05:00:00Z"],
    ["Asia/Kathmandu", "2026-10-31T18:15:00Z", "2026-11-01T18:14:59Z", "2026-11-01T18:15:00Z"],
  ])("count days as they fall in %s", async (timeZone, ...instants) => {
    const event = await newEvent({ timeZone });
    for (const instant of instants) {
      setClock(instant);
      await applicant(event);
    }
    expect((await figures(event)).daily).toMatchObject([
      { date: "2026-11-01", added: { submitted: 2 }, total: { submitted: 2 } },
      { date: "2026-11-02", added: { submitted: 1 }, total: { registered: 3, confirmed: 0 } },
    ]);
  });
});

describe("live statistics", () => {
  const live = (event, who = event.organizer) => ok(who.get(`${event.url}/statistics/live`));

  it("leave those who withdrew out of the decisions, which so add up to the applications", async () => {
    const event = await newEvent();
    const everyone = [
      { decision: "accepted", withdrawnAt: 1 },
      { decision: "rejected", releasedDecision: "rejected", withdrawnAt: 1 },
      { decision: "rejected" },
      { submittedAt: null },
      {},
      {},
    ];
    for (const facts of everyone) await applicant(event, facts);
    const { decisions, review } = await figures(event);
    expect(decisions).toMatchObject({
      made: { accepted: 0, waitlisted: 0, rejected: 1 },
      undecided: 2,
      unreleased: { accepted: 0, rejected: 1 },
    });
    expect(review.applications).toBe(3);
    expect((await live(event)).decisions).toEqual(decisions);
  });

  it("count a check-in at once, while the cached figures are old", async () => {
    const event = await newEvent();
    await figures(event);
    await applicant(event, { ...CONFIRMED, checkedInAt: 1 });
    expect((await figures(event)).attendance.checkedIn).toBe(0);
    expect(await live(event)).toMatchObject({
      attendance: { checkedIn: 1 },
      funnel: { checkedIn: 1 },
    });
    const bare = await live(event, await analyst(event));
    expect([bare.decisions, bare.mail]).toEqual([undefined, undefined]);
  });

  it("count the event's own mail that failed or is delayed", async () => {
    const [event, other] = [await newEvent(), await newEvent()];
    const { db, now } = system();
    const later = now + 600 * MINUTE;
    const mail = (eventId, facts) => {
      const usual = { kind: "mail.send", payload: {}, dueAt: later, createdAt: now };
      return { id: newId(now), eventId, ...usual, ...facts };
    };
    const failed = { status: "failed", finishedAt: now, lastError: "Refused." };
    await db
      .insert(jobs)
      .values([
        mail(event.id, failed),
        mail(event.id, failed),
        mail(event.id, { lastError: "Over quota." }),
        mail(event.id, {}),
        mail(event.id, { ...failed, kind: "webhook.send" }),
        mail(other.id, failed),
      ]);
    expect((await live(event)).mail).toEqual({ failed: 2, delayed: 1 });
  });
});

it("caches a public count by the event's size, however few people match", async () => {
  const event = await newEvent({ settings: { publicCountKeys: ["school"] } });
  await crowd(event, 100);
  const count = () => stranger.get(`${event.url}/public-counts?by=school&checkedIn=true`);
  await ok(count());
  expect((await count()).usage.read).toBeLessThan(10);
});

describe("the cache", () => {
  it("lasts five minutes by the clock, or until a refresh", async () => {
    const event = await newEvent();
    const registered = async (query) => (await figures(event, undefined, query)).funnel.registered;
    expect(await registered()).toBe(0);
    await applicant(event);
    advanceClock(4 * MINUTE);
    const { body, usage } = await event.organizer.get(`${event.url}/statistics`);
    expect([body.funnel.registered, usage.trips]).toEqual([0, 1]);
    advanceClock(MINUTE);
    expect(await registered()).toBe(1);
    await applicant(event);
    expect([await registered(), await registered("?refresh=true"), await registered()]).toEqual([
      1, 2, 2,
    ]);
  });

  it("fails nothing when KV does", async () => {
    const event = await newEvent();
    await applicant(event);
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    const broken = ["get", "put"].map((call) =>
      vi.spyOn(env.KV, call).mockRejectedValue(new Error("down")),
    );
    expect((await figures(event)).funnel.registered).toBe(1);
    for (const spy of [...broken, logged]) {
      expect(spy).toHaveBeenCalled();
      spy.mockRestore();
    }
  });
});

it("counts a large event for the public once a minute, and obeys a stricter setting at once", async () => {
  const event = await newEvent({ settings: { publicCountKeys: ["school", "country"] } });
  await crowd(event, 600);
  await crowd(event, 400, { country: "FR" });
  const count = (by = "school,country") => stranger.get(`${event.url}/public-counts?by=${by}`);
  await ok(count());
  await crowd(event, 1);
  const { body, usage } = await count("country,school,country");
  expect([body.items[0].count, usage.trips]).toEqual([600, 1]);

  advanceClock(MINUTE);
  expect((await ok(count())).items[0].count).toBe(601);
  await ok(event.organizer.patch(event.url, { settings: { publicCountMinimum: 602 } }));
  expect((await ok(count())).items).toEqual([]);
  await ok(event.organizer.patch(event.url, { settings: { publicCountKeys: ["school"] } }));
  expect((await count()).body.code).toBe("unknown_field");
});

it("adds up a large event's answers over a trip for every 10,000", async () => {
  const event = await newEvent();
  await crowd(event, 9999, { dietaryRestrictions: ["Vegan"] });
  await crowd(event, 3, { dietaryRestrictions: ["Vegan", "No celery", "No beets"] });
  const { body, usage } = await event.organizer.get(`${event.url}/statistics`);
  expect(valuesOf(body, "dietaryRestrictions")).toMatchObject([
    { value: "Vegan", submitted: 10_002 },
    { value: null, submitted: 3 },
  ]);
  expect([body.answered.school, usage.trips]).toEqual([10_002, 3]);
  expect(usage.read).toBeLessThan(10_002 * 50);
});

import { describe, expect, it } from "vitest";
import { HOUR, MINUTE } from "../../src/platform/time.ts";
import {
  judgeAt,
  judgedEvent,
  judgeEverything,
  judgesAt,
  teamOf,
  upcomingContest,
} from "../projects/support.ts";
import { advanceClock } from "../support/clock.ts";
import { applicant, CONFIRMED, person } from "../support/fixtures.ts";
import { ok, outcome, tally } from "../support/http.ts";

const progressOf = (event) => ok(event.organizer.get(`${event.url}/judging/progress`));

describe("the next project", () => {
  it("differs for ten judges who ask at once, and an eleventh has to wait", async () => {
    const event = await judgedEvent(10);
    const rounds = await Promise.all((await judgesAt(event, 10)).map((judge) => judge.next()));
    expect(new Set(rounds.map(({ current }) => current.id)).size).toBe(10);

    const eleventh = await judgeAt(event);
    expect(await eleventh.next()).toMatchObject({ current: null, remaining: 10 });
    advanceClock(11 * MINUTE);
    expect((await eleventh.next()).current).not.toBeNull();
  });

  it("stays the same until the judge reports", async () => {
    const judge = await judgeAt(await judgedEvent(5));
    expect(await judge.next()).toEqual(await judge.next());
  });

  it("is a least-seen one, and another if the judge skips that", async () => {
    const event = await judgedEvent(3);
    const [early, late] = await judgesAt(event, 2);
    const second = (await ok(early.judge((await early.next()).current))).current;
    const leastSeen = (await ok(early.judge(second, "current"))).current;
    await early.skip(leastSeen);

    expect((await late.next()).current.id).toBe(leastSeen.id);
    const afterSkip = await late.skip(leastSeen);
    expect(afterSkip.current.id).not.toBe(leastSeen.id);
    expect(afterSkip).toMatchObject({ previous: null, seen: 0, remaining: 2 });
  });

  it("is never the judge's own, nor an empty one", async () => {
    const event = await upcomingContest({ settings: { judgingOpen: true } });
    const both = await applicant(event, {
      who: await person({ role: "judge", event }),
      ...CONFIRMED,
    });
    await ok(both.post(`${event.url}/me/team`));
    const [rival] = [await teamOf(event, null), await teamOf(event, null)];
    advanceClock(HOUR);
    for (const leader of [both, rival.leader])
      await ok(leader.patch(`${event.url}/me/project`, { title: "In" }));

    const judge = await judgeAt(event, both);
    const { current } = await judge.next();
    expect(current.id).toBe(rival.id);
    expect(await ok(judge.judge(current))).toMatchObject({ current: null, remaining: 0 });
  });

  it("leaves an absent team alone for a while, and tells the organisers", async () => {
    const event = await judgedEvent(1);
    const [first, second] = await judgesAt(event, 2);
    await first.skip((await first.next()).current, true);
    expect((await progressOf(event)).absences).toMatchObject([{ tableNumber: 1, reports: 1 }]);
    expect((await second.next()).current).toBeNull();

    advanceClock(16 * MINUTE);
    await judgeEverything(second);
    expect(await progressOf(event)).toMatchObject({
      absences: [],
      coverage: [{ timesSeen: 1, projects: 1 }],
    });
  });

  it("changes when staff exclude the one that the judge has", async () => {
    const event = await judgedEvent(2);
    const judge = await judgeAt(event);
    const { current } = await judge.next();
    await ok(event.organizer.patch(`${event.url}/projects/${current.id}`, { excluded: true }));
    expect((await judge.next()).current.id).not.toBe(current.id);
  });

  it("is refused while judging is closed", async () => {
    const event = await judgedEvent(2, { judgingOpen: false });
    const judge = await judgeAt(event);
    expect(await outcome(judge.post(`${event.url}/judging/next`))).toBe("403 judging_closed");
  });
});

describe("judgements", () => {
  it("are stored once each when 80 arrive at once, each sent twice", async () => {
    const event = await judgedEvent(200);
    const judges = await judgesAt(event, 80);
    const rounds = await Promise.all(
      judges.map(async (judge) => ok(judge.judge((await judge.next()).current))),
    );
    const sent = judges.flatMap((judge, at) =>
      [1, 2].map(() => judge.judge(rounds[at].current, "previous")),
    );
    expect(await tally(sent)).toEqual({ 200: 160 });

    const { items } = await ok(event.organizer.get(`${event.url}/judging/comparisons?limit=500`));
    expect(items.map((each) => `${each.winnerId}>${each.loserId}`).sort()).toEqual(
      rounds.map(({ previous, current }) => `${previous.id}>${current.id}`).sort(),
    );
  });

  it("must be of the judge's own assignment, and name the better from the second on", async () => {
    const event = await judgedEvent(4);
    const judge = await judgeAt(event);
    const first = await judge.judge((await judge.next()).current);
    expect(first.usage.trips).toBe(2);
    expect((await judge.judge(first.body.current)).body.errors).toMatchObject([
      { field: "better" },
    ]);
    expect(await outcome(judge.judge({ id: event.projectIds[3] }, "current"))).toBe(
      "409 not_your_assignment",
    );
    expect(await progressOf(event)).toMatchObject({
      comparisons: 0,
      judges: [{ seen: 1, skipped: 0 }],
    });
  });
});

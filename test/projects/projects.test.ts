import { describe, expect, it } from "vitest";
import { HOUR } from "../../src/platform/time.ts";
import { advanceClock, setClock } from "../support/clock.ts";
import { applicant, CONFIRMED, person, theAdmin } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";
import { teamOf, upcomingContest } from "./support.ts";

describe("the start", () => {
  it("gives each team of legal size an empty project, by the clock alone", async () => {
    const event = await upcomingContest({ minTeamSize: 2 });
    const pair = await teamOf(event, "ann", "bob");
    const alone = await teamOf(event, "cyd");
    const own = `${event.url}/me/project`;
    const entrants = async () => (await ok(stranger.get(`${event.url}/entrants`))).items;

    setClock(Date.parse(event.startsAt) - 1);
    expect(await outcome(pair.leader.get(own))).toBe("403 event_not_started");
    expect(await entrants()).toEqual([]);

    advanceClock(1);
    expect(await ok(pair.members[1].get(own))).toMatchObject({ title: "", teamId: pair.id });
    expect(await outcome(alone.leader.get(own))).toBe("409 not_taking_part");
    expect(await outcome(alone.leader.patch(own, { title: "Solo" }))).toBe("409 not_taking_part");
    expect(await entrants()).toEqual([
      { id: pair.id, teamName: "Crew", leader: "ann", members: ["ann", "bob"] },
    ]);
    const late = alone.leader.post(`${event.url}/me/team/leave`);
    expect(await outcome(late)).toBe("403 teams_locked");
  });

  it("locks a team against a member's withdrawal too", async () => {
    const event = await upcomingContest({ minTeamSize: 2 });
    const { leader, members } = await teamOf(event, null, null);
    advanceClock(HOUR);
    expect(await outcome(members[1].post(`${event.url}/me/registration/withdraw`, {}))).toBe(
      "403 teams_locked",
    );
    await ok(leader.get(`${event.url}/me/project`));
  });

  it("keeps an entered project in an open event when its team then loses a member", async () => {
    const event = await upcomingContest({ minTeamSize: 2 });
    const { leader, members } = await teamOf(event, null, null);
    advanceClock(HOUR);
    await ok(leader.patch(`${event.url}/me/project`, { title: "Boat" }));
    const gone = `${event.url}/registrations/${members[1].registrationId}`;
    await ok((await theAdmin()).delete(gone));
    const { items } = await ok(event.organizer.get(`${event.url}/standings`));
    expect(items).toMatchObject([{ project: { title: "Boat" } }]);
  });
});

describe("a reviewed event", () => {
  it("does not tell the public who was admitted before its end, nor ever who was not", async () => {
    const event = await upcomingContest({ admission: "reviewed" });
    const refused = await applicant(event, {
      who: await person({ username: "refused" }),
      decision: "rejected",
      releasedDecision: "rejected",
    });
    const admitted = await applicant(event, {
      who: await person({ username: "admitted" }),
      ...CONFIRMED,
    });
    const { code } = await ok(refused.post(`${event.url}/me/team`, { name: "Crew" }));
    await ok(admitted.post(`${event.url}/me/team/join`, { code }));
    const entrants = `${event.url}/entrants`;

    advanceClock(11 * HOUR + 1);
    await ok(event.organizer.put(`${event.url}/leaderboard`));
    for (const path of ["entrants", "projects?includeEmpty=true", "leaderboard"]) {
      const { text } = await stranger.get(`${event.url}/${path}`);
      expect.soft(text).toContain("admitted");
      expect.soft(text).not.toContain("refused");
    }

    setClock(event.startsAt);
    expect(await outcome(stranger.get(entrants))).toBe("403 event_not_ended");
    expect((await ok(event.organizer.get(entrants))).items).toHaveLength(1);
  });
});

describe("a project", () => {
  async function running(fields) {
    const event = await upcomingContest(fields);
    const team = await teamOf(event, null, null);
    advanceClock(HOUR);
    return { event, team, own: `${event.url}/me/project` };
  }

  it("is edited by the leader alone, until the end", async () => {
    const { event, team, own } = await running();
    expect(await outcome(team.members[1].patch(own, { title: "No" }))).toBe("403 not_team_leader");
    setClock(event.endsAt);
    expect((await team.leader.patch(own, { title: "Boat" })).usage.trips).toBe(2);
    advanceClock(1);
    expect(await outcome(team.leader.patch(own, { title: "Late" }))).toBe("403 event_ended");
    expect((await ok(team.members[1].get(own))).title).toBe("Boat");
  });

  it("is seen by judges meanwhile, and by everyone afterwards", async () => {
    const { event, team, own } = await running();
    await ok(team.leader.patch(own, { title: "Boat" }));
    const paths = [`${event.url}/projects`, `${event.url}/projects/${team.id}`];
    const judge = await person({ role: "judge", event });
    for (const path of paths) {
      expect(await outcome((await person()).get(path))).toBe("403 event_not_ended");
      expect((await judge.get(path)).text).toContain("Boat");
    }
    advanceClock(11 * HOUR);
    for (const path of paths) {
      const { text } = await stranger.get(path);
      expect(text).toContain("Boat");
      expect(text).not.toMatch(/example\.com|Ada/);
    }
  });

  it("takes only the event's tracks, and no link that would run as a script", async () => {
    const { event, team, own } = await running({ settings: { prizeTracks: ["Health", "Games"] } });
    for (const bad of [{ tracks: ["Space"] }, { url: " java\nscript:alert(1)" }]) {
      expect((await team.leader.patch(own, bad)).body.errors[0].field).toBe(Object.keys(bad)[0]);
    }
    await ok(team.leader.patch(own, { title: "Boat", tracks: ["Games"] }));
    const inTrack = async (track) =>
      (await ok(event.organizer.get(`${event.url}/projects?track=${track}`))).items.length;
    expect([await inTrack("Games"), await inTrack("Health")]).toEqual([1, 0]);
  });

  it("gets a table once it is entered, and keeps it", async () => {
    const event = await upcomingContest();
    const [first, second, idle] = [
      await teamOf(event, null),
      await teamOf(event, null),
      await teamOf(event, null),
    ];
    advanceClock(HOUR);
    const { organizer, url } = event;
    for (const { leader } of [first, second])
      await ok(leader.patch(`${url}/me/project`, { title: "In" }));
    await ok(organizer.patch(`${url}/projects/${second.id}`, { tableNumber: 7 }));
    const clash = organizer.patch(`${url}/projects/${first.id}`, { tableNumber: 7 });
    expect(await outcome(clash)).toBe("409 table_number_taken");

    const assign = (query = "") => ok(organizer.post(`${url}/projects/assign-tables${query}`));
    expect([await assign("?dryRun=true"), await assign(), await assign()]).toEqual([
      { dryRun: true, assigned: 1 },
      { dryRun: false, assigned: 1 },
      { dryRun: false, assigned: 0 },
    ]);
    const { items } = await ok(organizer.get(`${url}/projects?includeEmpty=true`));
    expect(Object.fromEntries(items.map(({ id, tableNumber }) => [id, tableNumber]))).toEqual({
      [first.id]: 8,
      [second.id]: 7,
      [idle.id]: null,
    });
  });
});

import { describe, expect, it } from "vitest";
import { HOUR } from "../../src/platform/time.ts";
import {
  judgeAt,
  judgedEvent,
  judgeEverything,
  teamOf,
  upcomingContest,
} from "../projects/support.ts";
import { advanceClock } from "../support/clock.ts";
import { applicant, newEvent, person } from "../support/fixtures.ts";
import { ok, outcome, stranger } from "../support/http.ts";

const lines = ({ items }) => items.map(({ place, project }) => `${place}: ${project.title}`);
const profileOf = (username) => ok(stranger.get(`/api/v1/profiles/${username}`));

describe("standings", () => {
  async function ranked() {
    const event = await judgedEvent(4, { prizeTracks: ["Games"] });
    const { organizer, url, projectIds } = event;
    for (const id of [projectIds[1], projectIds[3]])
      await ok(organizer.patch(`${url}/projects/${id}`, { tracks: ["Games"] }));
    for (let round = 0; round < 4; round++) await judgeEverything(await judgeAt(event));
    const standings = async (query = "") =>
      lines(await ok(organizer.get(`${url}/standings${query}`)));
    const place = (table, place, track) =>
      ok(
        organizer.patch(`${url}/standings`, {
          track,
          places: [{ projectId: projectIds[table - 1], place }],
        }),
      );
    return { ...event, standings, place };
  }

  it("rank overall and per track, with how often each was seen", async () => {
    const { standings, organizer, url } = await ranked();
    expect(await standings()).toEqual([
      "1: Project 1",
      "2: Project 2",
      "3: Project 3",
      "4: Project 4",
    ]);
    expect(await standings("?track=Games")).toEqual(["1: Project 2", "2: Project 4"]);
    const [winner] = (await ok(organizer.get(`${url}/standings`))).items;
    expect(winner).toMatchObject({ timesSeen: 4, losses: 0, overridden: false });
  });

  it("make room for a place chosen by hand, until it is handed back", async () => {
    const { standings, place } = await ranked();
    await place(4, 1, "Games");
    expect(await standings("?track=Games")).toEqual(["1: Project 4", "2: Project 2"]);
    await place(3, 1);
    expect(await standings()).toEqual([
      "1: Project 3",
      "2: Project 1",
      "3: Project 2",
      "4: Project 4",
    ]);
    await place(3, null);
    expect((await standings())[0]).toBe("1: Project 1");
  });

  it("refuse a place for another event's project", async () => {
    const [mine, theirs] = [await judgedEvent(1), await judgedEvent(1)];
    const places = [{ projectId: theirs.projectIds[0], place: 1 }];
    expect(await outcome(mine.organizer.patch(`${mine.url}/standings`, { places }))).toBe(
      "404 project_not_found",
    );
  });

  it("reach the public only when published, and as they were then", async () => {
    const { url, organizer, place } = await ranked();
    const board = `${url}/leaderboard`;
    expect(await outcome(stranger.get(board))).toBe("404 leaderboard_not_published");
    await ok(organizer.put(board));
    await place(4, 1);
    const first = await ok(stranger.get(`${board}?limit=3`));
    expect(lines(first)).toEqual(["1: Project 1", "2: Project 2", "3: Project 3"]);
    expect(lines(await ok(stranger.get(`${board}?cursor=${first.nextCursor}`)))).toEqual([
      "4: Project 4",
    ]);
    expect(lines(await ok(stranger.get(`${board}?track=Games`)))).toEqual([
      "1: Project 2",
      "2: Project 4",
    ]);
  });
});

describe("points", () => {
  it("follow the event's rule, count once, and go when the leaderboard does", async () => {
    const event = await upcomingContest({
      settings: { pointsByPlace: [30], pointsForEntering: 2 },
    });
    const { organizer, url } = event;
    const [gold, other] = [
      await teamOf(event, "Gold", "goldie"),
      await teamOf(event, "other"),
      await teamOf(event, "idle"),
    ];
    advanceClock(HOUR);
    for (const { leader } of [gold, other])
      await ok(leader.patch(`${url}/me/project`, { title: "In" }));
    const points = () =>
      Promise.all(
        ["gold", "goldie", "other", "idle"].map(async (name) => (await profileOf(name)).points),
      );
    const placeFirst = (winner, loser) =>
      ok(
        organizer.patch(`${url}/standings`, {
          places: [
            { projectId: winner.id, place: 1 },
            { projectId: loser.id, place: null },
          ],
        }),
      );

    await placeFirst(gold, other);
    expect(await points()).toEqual([0, 0, 0, 0]);
    await Promise.all([1, 2, 3].map(() => ok(organizer.put(`${url}/leaderboard`))));
    expect(await points()).toEqual([30, 30, 2, 0]);
    expect((await profileOf("gold")).events).toMatchObject([
      { slug: event.slug, place: 1, points: 30 },
    ]);

    await placeFirst(other, gold);
    await ok(organizer.put(`${url}/leaderboard`));
    expect(await points()).toEqual([2, 2, 30, 0]);
    await ok(organizer.delete(`${url}/leaderboard`));
    expect(await points()).toEqual([0, 0, 0, 0]);
  });
});

describe("profiles", () => {
  it("show no address, name or application, and nothing of someone banned", async () => {
    const who = await person({ username: "Quiet", profile: { firstName: "Secret" } });
    await applicant(await newEvent(), { who });
    expect(await profileOf("quiet")).toEqual({
      username: "Quiet",
      displayName: null,
      points: 0,
      followers: 0,
      following: 0,
      followed: false,
      events: [],
    });
    await person({ username: "gone", bannedAt: 1 });
    expect(await outcome(stranger.get("/api/v1/profiles/gone"))).toBe("404 profile_not_found");
  });

  it("can be followed and unfollowed", async () => {
    const [star, fan, nameless] = [
      await person({ username: "star" }),
      await person({ username: "fan" }),
      await person(),
    ];
    const list = async (path) => (await ok(stranger.get(`/api/v1/profiles/${path}`))).items;
    for (const follower of [fan, fan, nameless])
      await ok(follower.put("/api/v1/me/following/star"));
    expect(await list("star/followers")).toEqual([{ username: "fan" }]);
    expect(await list("fan/following")).toEqual([{ username: "star" }]);
    expect(await profileOf("star")).toMatchObject({ followers: 1, following: 0, followed: false });
    expect(await ok(fan.get("/api/v1/profiles/star"))).toMatchObject({ followed: true });
    expect(await ok(star.get("/api/v1/profiles/fan"))).toMatchObject({ followed: false });
    expect(await outcome(star.put("/api/v1/me/following/star"))).toBe("409 cannot_follow_self");
    expect(await outcome(fan.put("/api/v1/me/following/nobody"))).toBe("404 profile_not_found");

    await ok(fan.delete("/api/v1/me/following/star"));
    expect(await list("star/followers")).toEqual([]);
  });
});

import { describe, expect, it } from "vitest";
import { HOUR } from "../../../src/platform/time.ts";
import { advanceClock } from "../../support/clock.ts";
import { theAdmin } from "../../support/fixtures.ts";
import {
  call,
  dataOf,
  entrant,
  error,
  fail,
  matchFields,
  names,
  newMatch,
  page,
  partyOf,
  success,
  user,
} from "./support.ts";

const asAdmin = async (method, path, fields) =>
  call(await theAdmin(), method, `admin/${path}`, fields);
const get = (path, fields, who = null) => call(who, "GET", `matches/${path}`, fields);

describe("matches", () => {
  it("are listed by start, twenty a page, ahead or past, without hidden ones", async () => {
    const year = (number) => ({
      "start-date": `${number}-01-01 00:00`,
      "end-date": `${number}-01-05 00:00`,
    });
    const past = [];
    for (let number = 2020; number >= 2000; number--)
      past.unshift((await newMatch(year(number))).listed);
    const ahead = await newMatch();
    await newMatch({ "is-visible": false });
    expect(await get("list")).toEqual(page([ahead.listed]));
    expect(await get("list-past")).toEqual(page(past.slice(0, 20), 2));
    expect(await get("list-past", { page: 2 })).toEqual(page(past.slice(20), 2, 2));
    expect(await get("list-past", { page: 3 })).toEqual(page([], 2, 3));
    expect((await get("list", { page: "x" }))[0]).toBe(400);
  });

  it("show the long description from the start", async () => {
    const { match, listed } = await newMatch();
    const info = {
      ...listed,
      id: expect.any(String),
      "short-description": "In short",
      "min-members": 1,
      "max-members": 3,
    };
    expect(await get("info", { match }, await theAdmin())).toEqual(success(info));
    advanceClock(3 * HOUR);
    expect(await get("info", { match })).toEqual(
      success({ ...info, "long-description": "At length" }),
    );
    expect(await get("info", { match: "unknown" })).toEqual(
      fail(404, { match: "Could not find match" }),
    );
    for (const path of ["participants", "lfg"]) {
      expect(await get(path, { match: "unknown" })).toEqual(
        fail(404, { match: "Match not found" }),
      );
    }
  });

  it("are made by admins, with a slug from the title", async () => {
    const create = (changes) => asAdmin("POST", "match", matchFields(changes));
    expect(await call(await user(), "POST", "admin/match", matchFields())).toEqual(
      error(403, "You are not an administrator"),
    );
    expect(await create({ title: "Léa's  Big Match!" })).toEqual(
      success({ slug: "leas-big-match" }, 201),
    );
    expect(await create({ title: "Leas big match" })).toMatchObject(
      fail(409, { title: "A match with this title already exists" }),
    );
    expect(await create({ slug: "chosen", "end-date": "2099-01-01T00:00:00" })).toEqual(
      success({ slug: "chosen" }, 201),
    );
    expect(await create({ "start-date": "" })).toEqual(
      fail(400, { "start-date": "Cannot be empty" }),
    );
    expect(await create({ "start-date": "2030-02-30 00:00" })).toEqual(
      fail(400, { "start-date": "Data value was not valid" }),
    );
    expect(await create({ "end-date": "9999-12-31 23:59-05:00" })).toEqual(
      fail(400, { "end-date": expect.stringContaining("after the year 9999") }),
    );
    expect((await create({ "end-date": "2001-01-01 00:00" }))[1].data).toHaveProperty("end-date");
  });

  it("are changed, and a new title gives a new slug", async () => {
    const [{ match }, other] = [await newMatch(), await newMatch()];
    const modify = (fields) => asAdmin("PUT", "match", { match, ...fields });
    expect(await modify({ "is-visible": "no" })).toEqual(
      fail(400, { "is-visible": "Invalid type" }),
    );
    expect(await modify({ match: "unknown" })).toEqual(fail(404, { match: "Match not found" }));
    expect((await modify({ title: other.listed.title }))[0]).toBe(409);
    expect(
      await modify({
        title: "Renamed",
        "max-team": 4,
        "is-visible": false,
        "start-date": "2020-10-10 10:00:30",
      }),
    ).toMatchObject(
      success({ slug: "renamed", "max-members": 4, "start-date": "2020-10-10 10:00:30" }),
    );
    expect((await get("info", { match: "renamed" }, await theAdmin()))[0]).toBe(404);
  });

  it("are deleted and restored", async () => {
    const { match, listed } = await newMatch();
    const remove = (wanted) => asAdmin("PUT", "match-delete", { match, delete: wanted });
    const deleted = await dataOf(remove(true));
    expect(await remove(true)).toEqual(fail(409, { match: "Match was already deleted" }));
    expect((await get("info", { match }))[0]).toBe(404);
    expect(await asAdmin("GET", "deleted-matches")).toEqual(
      page([{ title: listed.title, slug: match, "delete-date": deleted["delete-date"] }]),
    );
    expect(await remove(false)).toEqual(success({ match }));
    expect((await remove(false))[0]).toBe(409);
  });
});

describe("a contest", () => {
  it("has its parties of legal size from the start", async () => {
    const { match } = await newMatch({ "min-members": 2 });
    const members = await partyOf(match, 2);
    await entrant(match);
    expect(await get("participants", { match })).toEqual(page([]));
    advanceClock(3 * HOUR);
    expect(await get("participants", { match })).toEqual(
      page([{ leader: members[0].username, members: names(members).sort() }]),
    );
  });

  it("takes the leader's submission until the end, and then shows it", async () => {
    const [{ match }, other] = [await newMatch(), await newMatch()];
    const [leader, member] = await partyOf(match, 2);
    await dataOf(call(leader, "POST", "match/join", { match: other.match }));
    const work = { title: "Boat", description: "It floats", url: "Ask us" };
    const put = (who) => call(who, "PUT", "matches/submission", { match, ...work });
    const party = leader.username;
    expect(await get("submission", { match }, member)).toEqual(
      fail(403, { match: "Match not started" }),
    );

    advanceClock(3 * HOUR);
    expect(await get("submission", { match }, member)).toEqual(
      success({ title: "", description: "", url: "" }),
    );
    expect(await put(member)).toEqual(
      fail(403, { match: "You are not the party leader for this match" }),
    );
    expect(await put(leader)).toEqual(success(work));
    expect(await get("submission", { match, party }, member)).toEqual(success(work));
    expect(await get("submission", { match, party })).toEqual(
      fail(403, { match: "Match not finished" }),
    );

    advanceClock(8 * HOUR);
    expect((await put(leader))[0]).toBe(403);
    expect(await get("submission", { match, party })).toEqual(success(work));
    expect((await dataOf(get("submission", { match: other.match, party }))).title).toBe("");
    expect(await get("submission", { match, party: member.username })).toEqual(
      fail(404, { party: "Party not found for the specified match" }),
    );
  });

  it("shows a published leaderboard only once it has ended, and changes it in four trips", async () => {
    const { match } = await newMatch();
    const { username } = await entrant(match);
    advanceClock(3 * HOUR);
    await dataOf(asAdmin("PUT", "match", { match, leaderboard: true }));
    const positions = [{ party: username, position: 1 }];
    const set = await (await theAdmin()).put("/v1/admin/match-leaderboard", { match, positions });
    expect.soft(set.usage.trips).toBe(4);
    expect(await get("leaderboard", { match })).toEqual(page([]));
    advanceClock(8 * HOUR);
    expect(await get("leaderboard", { match })).toEqual(
      page([{ leader: username, members: [username], position: 1 }]),
    );
  });

  it("publishes the positions that an admin sets, and pays them once", async () => {
    const { match } = await newMatch();
    const [first, second, unranked] = [
      await entrant(match),
      await entrant(match),
      await entrant(match),
    ];
    advanceClock(11 * HOUR);
    const line = ({ username }, position) => ({ leader: username, members: [username], position });
    const set = (...positions) => asAdmin("PUT", "match-leaderboard", { match, positions });
    const at = ({ username }, position) => ({ party: username, position });
    const points = async ({ username }) =>
      (await dataOf(call(null, "GET", "users/profile", { user: username }))).points;

    expect(
      await set(at(second, 2), { party: "nobody", position: 1 }, at(unranked, 0), "junk"),
    ).toEqual(success([second.username]));
    await set(at(first, 1));
    const board = page([line(first, 1), line(second, 2), line(unranked, -1)]);
    expect(await asAdmin("GET", "match-leaderboard", { match })).toEqual(board);
    expect(await get("leaderboard", { match })).toEqual(page([]));

    await dataOf(asAdmin("PUT", "match", { match, leaderboard: true }));
    expect(await get("leaderboard", { match })).toEqual(board);
    await set(at(second, 1));
    expect([await points(first), await points(second), await points(unranked)]).toEqual([
      100, 100, 0,
    ]);
    await dataOf(asAdmin("PUT", "match", { match, leaderboard: false }));
    expect(await points(first)).toBe(0);
  });
});

describe("the documented errors", () => {
  const ADMIN_ROUTES = [
    ["POST", "match"],
    ["PUT", "match"],
    ["GET", "match-leaderboard"],
    ["PUT", "match-leaderboard"],
    ["PUT", "match-delete"],
    ["GET", "deleted-matches"],
    ["GET", "users"],
    ["GET", "deleted-users"],
    ["PUT", "user-delete"],
  ];

  it("turn strangers and ordinary users away from every admin route", async () => {
    const [{ match }, who] = [await newMatch(), await user()];
    for (const [method, path] of ADMIN_ROUTES) {
      const [status, { message }] = await call(null, method, `admin/${path}`, { match });
      expect([status, message]).toEqual([401, "User not logged in"]);
      expect(await call(who, method, `admin/${path}`, { match })).toEqual(
        error(403, "You are not an administrator"),
      );
    }
  });

  it("name a match that does not exist", async () => {
    const admin = await theAdmin();
    for (const [method, path] of [
      ["GET", "matches/submission"],
      ["PUT", "matches/submission"],
      ["PUT", "admin/match-leaderboard"],
      ["PUT", "admin/match-delete"],
    ]) {
      expect(await call(admin, method, path, { match: "unknown" })).toEqual(
        fail(404, { match: "Match not found" }),
      );
    }
  });
});

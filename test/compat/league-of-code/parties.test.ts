import { describe, expect, it } from "vitest";
import { HOUR } from "../../../src/platform/time.ts";
import { advanceClock } from "../../support/clock.ts";
import { newEvent, person } from "../../support/fixtures.ts";
import { ok } from "../../support/http.ts";
import {
  call,
  dataOf,
  entrant,
  fail,
  names,
  newMatch,
  page,
  partyOf,
  success,
  user,
} from "./support.ts";

const TOKEN = { "party-token": expect.stringMatching(/^\w{32}$/) };
const partyIn = async (who) => (await dataOf(call(who, "GET", "parties/list"))).list[0].party;

describe.each(["match", "matches"])("/v1/%s/join and leave", (prefix) => {
  it("give a party of one, and take it away", async () => {
    const [{ match }, who] = [await newMatch(), await user()];
    const post = (action, fields = { match }) => call(who, "POST", `${prefix}/${action}`, fields);
    for (const action of ["join", "leave"]) {
      expect(await post(action, {})).toEqual(fail(400, { match: "Match slug missing" }));
      expect(await post(action, { match: "unknown" })).toEqual(
        fail(404, { match: "Match not found" }),
      );
    }
    await entrant(match);
    expect(await post("join")).toEqual(success(TOKEN));
    expect(await post("join")).toEqual(
      fail(409, { match: "You are already participating in the match" }),
    );
    expect(await post("leave")).toEqual(success(null));
    expect(await post("leave")).toEqual(
      fail(409, { match: "You were not participating in the match" }),
    );
    expect(await post("join")).toEqual(success(TOKEN));
    advanceClock(3 * HOUR);
    for (const action of ["join", "leave"])
      expect(await post(action)).toEqual(fail(403, { match: "Match has already started" }));
  });
});

describe("a party", () => {
  it("is joined by token until it is full, however many ask at once", async () => {
    const { match } = await newMatch({ "max-members": 2 });
    const [leader, ...others] = await Promise.all([1, 2, 3, 4].map(() => entrant(match)));
    const join = (who, party = leader.party) => call(who, "POST", "parties/join", { party });
    expect(await join(others[0], "unknown")).toEqual(fail(404, { party: "Party not found" }));
    expect(await join(await user())).toEqual(
      fail(400, { party: "You are not participating in the match" }),
    );

    const replies = await Promise.all(others.map((who) => join(who)));
    const winner = others[replies.findIndex(([status]) => status === 201)];
    const [loser, another] = others.filter((who) => who !== winner);
    const full = fail(409, { party: "The party is full" });
    expect(replies.sort(([a], [b]) => a - b)).toEqual([
      success({ members: expect.arrayContaining(names([leader, winner])) }, 201),
      full,
      full,
    ]);
    expect((await partyIn(loser))["party-token"]).toBe(loser.party);
    expect(await join(leader, loser.party)).toEqual(
      fail(409, { party: "You are already in a party" }),
    );
    advanceClock(3 * HOUR);
    expect(await join(another, loser.party)).toEqual(
      fail(400, { party: "The party cannot accept any more members" }),
    );
  });

  it("is left by members, who get their own, but not by its leader", async () => {
    const { match } = await newMatch();
    const [leader, member] = await partyOf(match, 2);
    expect(await call(leader, "POST", "match/leave", { match })).toEqual(
      fail(403, { match: "The party is not empty" }),
    );
    expect(await call(leader, "POST", "parties/leave", { match })).toEqual(
      fail(403, { match: "You are the leader of the party and cannot leave it" }),
    );
    expect(await call(member, "POST", "parties/leave", { match })).toEqual(success(TOKEN, 201));
    expect(await partyIn(member)).toMatchObject({
      leader: member.username,
      members: [member.username],
    });
  });

  it("loses a member whom the leader kicks", async () => {
    const { match } = await newMatch();
    const [leader, stays, goes] = await partyOf(match, 3);
    const kick = (name) => call(leader, "POST", "parties/kick", { match, user: name });
    expect(await kick(leader.username)).toEqual(
      fail(403, { match: "You are the leader of the party and cannot kick yourself" }),
    );
    expect(await kick("nobody")).toEqual(
      fail(404, { user: "User could not be found in your party" }),
    );
    expect(await kick(goes.username)).toEqual(success({ members: names([leader, stays]) }));
    expect((await partyIn(goes)).leader).toBe(goes.username);
  });

  it("is listed while it looks for members, and disbanding starts it afresh", async () => {
    const { match } = await newMatch();
    const members = await partyOf(match, 2);
    const [leader, member] = members;
    const seeking = () => call(null, "GET", "matches/lfg", { match });
    expect(await call(leader, "POST", "parties/lfg", { match, lfg: true })).toEqual(
      success({ lfg: true }),
    );
    expect(await seeking()).toEqual(
      page([{ leader: leader.username, members: names(members), "party-token": leader.party }]),
    );

    expect(await call(leader, "POST", "parties/disband", { match })).toEqual(success(TOKEN));
    expect(await seeking()).toEqual(page([], 0));
    expect((await call(member, "POST", "parties/join", { party: leader.party }))[0]).toBe(404);
    expect((await partyIn(member)).members).toEqual([member.username]);
  });

  it.each(["leave", "kick", "disband", "lfg"])("refuses %s as documented", async (action) => {
    const { match } = await newMatch();
    const [leader, member] = await partyOf(match, 2);
    const post = (who, slug = match) =>
      call(who, "POST", `parties/${action}`, { match: slug, user: leader.username, lfg: true });
    expect(await post(leader, "unknown")).toEqual(fail(404, { match: "Match was not found" }));
    expect(await post(await user())).toEqual(
      fail(404, { match: "You are not participating in this match" }),
    );
    if (action !== "leave")
      expect(await post(member)).toEqual(
        fail(403, { match: "You are not the leader of the party" }),
      );
    advanceClock(3 * HOUR);
    expect(await post(leader)).toEqual(fail(400, { match: "The match has already started" }));
  });

  it("moves to the lists of the past with its match", async () => {
    const { match, listed } = await newMatch();
    const who = await entrant(match);
    const party = { leader: who.username, members: [who.username], "party-token": who.party };
    const lists = () =>
      Promise.all(
        ["parties/list", "parties/list-past", "users/matches", "users/past-matches"].map((path) =>
          call(who, "GET", path, { user: who.username }),
        ),
      );
    const [parties, matches, none] = [
      page([{ match: listed, party }]),
      page([listed]),
      page([], 0),
    ];
    expect(await lists()).toEqual([parties, none, matches, none]);
    expect((await ok(who.get("/api/v1/me/teams"))).items).toMatchObject([
      { event: { slug: match }, team: { code: who.party } },
    ]);
    advanceClock(11 * HOUR);
    expect(await lists()).toEqual([none, parties, none, matches]);
  });

  it("takes in someone who entered natively", async () => {
    const { match } = await newMatch();
    const [leader, native] = [await entrant(match), await user()];
    await ok(native.post(`/api/v1/events/${match}/me/entry`));
    expect(await call(native, "POST", "parties/join", { party: leader.party })).toEqual(
      success({ members: names([leader, native]) }, 201),
    );
  });
});

it("is no way into a reviewed event", async () => {
  const event = await newEvent({ current: true });
  const { code } = await ok((await person()).post(`${event.url}/me/team`));
  const who = await user();
  for (const match of [event.slug, "current"])
    expect((await call(who, "POST", "match/join", { match }))[0]).toBe(404);
  expect((await call(who, "POST", "parties/join", { party: code }))[0]).toBe(404);
  expect(
    (await call(event.organizer, "PUT", "admin/match", { match: event.slug, title: "Mine" }))[0],
  ).toBe(404);
  expect(JSON.stringify(await call(null, "GET", "matches/list"))).not.toContain(event.slug);
});

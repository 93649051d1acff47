import { matchFields } from "../../compat/league-of-code/support.ts";
import { NEW, PASSWORD, RECEIVER } from "../known.ts";

import { posting } from "./shorthand.ts";

export function hints({ contest: { slug: match }, things }) {
  const party = things.party.code;
  const reads = (names, query, more) =>
    names.map((name) => [`GET /v1/${name}`, { query: { ...query, page: 1 }, ...more }]);
  const { reset: token } = things.links;
  const { "start-date": start, "end-date": end } = matchFields();
  const hints = Object.fromEntries([
    ...reads(["matches/info", "matches/participants", "matches/lfg"], { match }),
    ...reads(
      ["matches/leaderboard", "matches/submission", "admin/match-leaderboard"],
      { match },
      { when: "after" },
    ),
    ...reads(
      ["profile", "followers", "following", "matches", "past-matches"].map(
        (name) => `users/${name}`,
      ),
      { user: "hacker" },
    ),
    ...reads(["matches/list", "matches/list-past", "parties/list", "admin/users"], {}),
    ...["match", "matches"].flatMap((name) => [
      [`POST /v1/${name}/join`, posting("newcomer", { match })],
      [`POST /v1/${name}/leave`, posting("offered", { match })],
    ]),
  ]);
  return {
    ...hints,
    "POST /v1/account/signup": { body: { username: "newbie", email: NEW, password: PASSWORD } },
    "POST /v1/account/login": {
      body: { username: "loner", password: PASSWORD, "remember-me": true },
    },
    "PUT /v1/account/profile": { body: { name: "Ha Cker" } },
    "POST /v1/account/change-password": {
      body: { "current-password": PASSWORD, "new-password": "another one!" },
    },
    "POST /v1/account/forgot-password": { body: { email: NEW } },
    "GET /v1/account/reset-password": { query: { token } },
    "POST /v1/account/reset-password": {
      body: { token, password: PASSWORD, "confirm-password": PASSWORD },
    },
    "PUT /v1/matches/submission": {
      when: "during",
      body: { match, title: "Kite", description: "Flies", url: RECEIVER },
    },
    "POST /v1/parties/join": posting("offered", { party }),
    "POST /v1/parties/leave": posting("mate", { match }),
    "POST /v1/parties/kick": { body: { match, user: "mate" } },
    "POST /v1/parties/disband": { body: { match } },
    "POST /v1/parties/lfg": { body: { match, lfg: true } },
    "POST /v1/users/follow": { body: { user: "loner", follow: true } },
    "POST /v1/admin/match": { body: matchFields({ title: "Rematch" }) },
    "PUT /v1/admin/match": {
      body: { match, title: "Renamed", "start-date": start, "end-date": end, "max-team": 5 },
    },
    "PUT /v1/admin/match-delete": { body: { match, delete: true } },
    "PUT /v1/admin/match-leaderboard": {
      when: "after",
      body: { match, positions: [{ party, position: 1 }] },
    },
    "PUT /v1/admin/user-delete": { body: { user: "loner", delete: true } },
  };
}

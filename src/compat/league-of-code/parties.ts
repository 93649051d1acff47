import * as z from "zod";
import { listOwnTeams } from "../../core/features/teams/across-events.ts";
import { joinTeam } from "../../core/features/teams/join.ts";
import { updateTeam } from "../../core/features/teams/manage.ts";
import { goSolo, sendSolo } from "../../core/for-compat/league-of-code/parties.ts";
import { eventOfTeamCode } from "../../core/for-compat/league-of-code/party-codes.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { self } from "../../core/kernel/rights/grants.ts";
import { enterEvent } from "../../core/model/context/load.ts";
import type { ContestTime } from "../../core/model/events/contests.ts";
import { ABOUT_ONESELF, aboutMatch } from "./errors.ts";
import { fail, PAGE_SIZES, paged, success } from "./jsend.ts";
import { isParticipating } from "./matches.ts";
import { matchRoute, type Replies, type Route, text } from "./route.ts";
import { PARTY_TOKEN, showMatch, showParty, usernamesIn } from "./shapes.ts";

const aboutParty = (status: number, party: string) => (): Response => fail(status, { party });

const notParticipating = aboutMatch(404, "You are not participating in this match");

const PARTY_REFUSALS: Replies = {
  event_not_found: aboutMatch(404, "Match was not found"),
  teams_locked: aboutMatch(400, "The match has already started"),
  applications_closed: notParticipating,
  not_in_team: notParticipating,
  not_team_leader: aboutMatch(403, "You are not the leader of the party"),
};

const change = { method: "POST", access: [self("teams:write")], refusals: PARTY_REFUSALS } as const;

const listRoute = (path: string, when: ContestTime): Route => ({
  method: "GET",
  path,
  access: [self("teams:read")],
  refusals: ABOUT_ONESELF,
  handle: ({ ctx, input }) =>
    paged(
      input,
      PAGE_SIZES.standard,
      (slice) => listOwnTeams(ctx, when, slice),
      ({ event, team }) => ({ match: showMatch(event), party: showParty(team) }),
    ),
});

export const PARTY_ROUTES: readonly Route[] = [
  listRoute("/v1/parties/list", "ahead"),
  listRoute("/v1/parties/list-past", "past"),
  {
    ...change,
    path: "/v1/parties/join",
    refusals: {
      invalid_team_code: aboutParty(404, "Party not found"),
      teams_locked: aboutParty(400, "The party cannot accept any more members"),
      team_full: aboutParty(409, "The party is full"),
      already_in_team: aboutParty(409, "You are already in a party"),
    },
    async handle({ ctx, input }) {
      const { party } = parseInput(z.object({ party: text }), input);
      const there = await enterEvent(ctx, await eventOfTeamCode(ctx, party));
      if (!isParticipating(there))
        return fail(400, { party: "You are not participating in the match" });
      return success(
        { members: usernamesIn(await joinTeam(there, party, { leaveIfAlone: true })) },
        201,
      );
    },
  },
  matchRoute({
    ...change,
    path: "/v1/parties/leave",
    refusals: {
      ...PARTY_REFUSALS,
      leader_must_stay: aboutMatch(403, "You are the leader of the party and cannot leave it"),
    },
    handle: async ({ ctx }) =>
      success({ "party-token": (await goSolo(ctx, PARTY_TOKEN)).code }, 201),
  }),
  matchRoute({
    ...change,
    path: "/v1/parties/kick",
    refusals: {
      ...PARTY_REFUSALS,
      leader_must_stay: aboutMatch(403, "You are the leader of the party and cannot kick yourself"),
      member_not_found: () => fail(404, { user: "User could not be found in your party" }),
    },
    async handle({ ctx, input }) {
      const { user } = parseInput(z.object({ user: text }), input);
      return success({
        members: usernamesIn(await sendSolo(ctx, { username: user }, PARTY_TOKEN)),
      });
    },
  }),
  matchRoute({
    ...change,
    path: "/v1/parties/disband",
    handle: async ({ ctx }) =>
      success({ "party-token": (await sendSolo(ctx, "everyone", PARTY_TOKEN)).code }),
  }),
  matchRoute({
    ...change,
    path: "/v1/parties/lfg",
    async handle({ ctx, input }) {
      const { lfg } = parseInput(z.object({ lfg: z.boolean() }), input);
      return success({ lfg: (await updateTeam(ctx, "own", { open: lfg })).open });
    },
  }),
];

import * as z from "zod";
import { readLeaderboard } from "../../core/features/leaderboard/publish.ts";
import { projectFieldsSchema, updateOwnProject } from "../../core/features/projects/edit.ts";
import { getOwnProject, getProject, listEntrants } from "../../core/features/projects/read.ts";
import type { ProjectView } from "../../core/features/projects/view.ts";
import { listOpenTeams } from "../../core/features/teams/read.ts";
import { enterWithTeam } from "../../core/features/teams/solo.ts";
import { requireOpenTeams } from "../../core/features/teams/window.ts";
import { listContests } from "../../core/for-compat/league-of-code/contests.ts";
import { leaveMatch } from "../../core/for-compat/league-of-code/parties.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { self } from "../../core/kernel/rights/grants.ts";
import type { ContestTime } from "../../core/model/events/contests.ts";
import { hasEnded, hasStarted } from "../../core/model/events/event.ts";
import { HACKER } from "../../core/model/forms/definition.ts";
import { findOwn } from "../../core/model/registrations/lookup.ts";
import { registrationRefusals } from "../../core/model/registrations/refusals.ts";
import { aboutMatch } from "./errors.ts";
import { fail, notYet, PAGE_SIZES, paged, success } from "./jsend.ts";
import { matchRoute, type Route, text } from "./route.ts";
import { PARTY_TOKEN, showMatch, showPlacing } from "./shapes.ts";

const started = aboutMatch(403, "Match has already started");
const notStarted = aboutMatch(403, "Match not started");
const notLeader = aboutMatch(403, "You are not the party leader for this match");
const noSuchParty = (): Response => fail(404, { party: "Party not found for the specified match" });

export function isParticipating(ctx: EventContext): boolean {
  const own = findOwn(ctx, HACKER);
  return own !== undefined && own.submittedAt !== null && own.withdrawnAt === null;
}

const showSubmission = ({ title, description, url }: ProjectView): Response =>
  success({ title, description, url });

const listRoute = (path: string, when: ContestTime): Route => ({
  method: "GET",
  path,
  access: "public",
  handle: ({ ctx, input }) =>
    paged(input, PAGE_SIZES.standard, (slice) => listContests(ctx, when, slice), showMatch),
});

// The spec has these two under /v1/match, and the original server under /v1/matches.
const entryRoutes = (prefix: string): Route[] => [
  matchRoute({
    method: "POST",
    path: `${prefix}/join`,
    access: [self("registrations:write")],
    refusals: {
      teams_locked: started,
      already_submitted: aboutMatch(409, "You are already participating in the match"),
    },
    handle: async ({ ctx }) =>
      success({ "party-token": (await enterWithTeam(ctx, {}, PARTY_TOKEN)).code }),
  }),
  matchRoute({
    method: "POST",
    path: `${prefix}/leave`,
    access: [self("registrations:write")],
    refusals: {
      teams_locked: started,
      leader_must_stay: aboutMatch(403, "The party is not empty"),
      not_registered: aboutMatch(409, "You were not participating in the match"),
    },
    async handle({ ctx }) {
      requireOpenTeams(ctx, findOwn(ctx, HACKER));
      if (!isParticipating(ctx)) throw registrationRefusals.not_registered();
      await leaveMatch(ctx);
      return success(null);
    },
  }),
];

export const MATCH_ROUTES: readonly Route[] = [
  listRoute("/v1/matches/list", "ahead"),
  listRoute("/v1/matches/list-past", "past"),
  ...entryRoutes("/v1/match"),
  ...entryRoutes("/v1/matches"),
  matchRoute({
    method: "GET",
    path: "/v1/matches/info",
    access: "public",
    refusals: { event_not_found: aboutMatch(404, "Could not find match") },
    handle: ({ ctx: { event, now } }) =>
      success({
        ...showMatch(event),
        id: event.id,
        "short-description": event.summary,
        ...(hasStarted(event, now) && { "long-description": event.brief }),
        "min-members": event.minTeamSize,
        "max-members": event.maxTeamSize,
      }),
  }),
  matchRoute({
    method: "GET",
    path: "/v1/matches/leaderboard",
    access: "public",
    refusals: { leaderboard_not_published: notYet },
    handle({ ctx, input }) {
      // An open event made natively may have no end, and then publishing is all that it takes.
      if (ctx.event.endsAt !== null && !hasEnded(ctx.event, ctx.now)) return notYet();
      return paged(
        input,
        PAGE_SIZES.leaderboard,
        (slice) => readLeaderboard(ctx, undefined, slice),
        showPlacing,
      );
    },
  }),
  matchRoute({
    method: "GET",
    path: "/v1/matches/participants",
    access: "public",
    handle({ ctx, input }) {
      if (!hasStarted(ctx.event, ctx.now)) return notYet();
      return paged(
        input,
        PAGE_SIZES.standard,
        (slice) => listEntrants(ctx, slice),
        ({ leader, members }) => ({ leader, members }),
      );
    },
  }),
  matchRoute({
    method: "GET",
    path: "/v1/matches/lfg",
    access: "public",
    handle: ({ ctx, input }) =>
      paged(
        input,
        PAGE_SIZES.standard,
        (slice) => listOpenTeams(ctx, slice),
        (team) => ({
          leader: team.leaderUsername,
          members: team.usernames,
          "party-token": team.code,
        }),
      ),
  }),
  matchRoute({
    method: "GET",
    path: "/v1/matches/submission",
    access: "public",
    refusals: {
      event_not_started: notStarted,
      event_not_ended: aboutMatch(403, "Match not finished"),
      not_in_team: noSuchParty,
      not_taking_part: noSuchParty,
      project_not_found: noSuchParty,
    },
    async handle({ ctx, input }) {
      const { party } = parseInput(z.object({ party: text.optional() }), input);
      return showSubmission(
        await (party === undefined ? getOwnProject(ctx) : getProject(ctx, { leader: party })),
      );
    },
  }),
  matchRoute({
    method: "PUT",
    path: "/v1/matches/submission",
    access: [self("projects:write")],
    refusals: {
      event_not_started: notStarted,
      event_ended: aboutMatch(403, "Match has already finished"),
      not_team_leader: notLeader,
      not_in_team: notLeader,
      not_taking_part: aboutMatch(403, "Your party is not participating in this match"),
    },
    async handle({ ctx, input }) {
      const { title, description, url } = projectFieldsSchema.shape;
      return showSubmission(
        await updateOwnProject(ctx, parseInput(z.object({ title, description, url }), input)),
      );
    },
  }),
];

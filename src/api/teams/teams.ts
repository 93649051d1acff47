import * as z from "zod";
import * as manage from "../../core/features/teams/manage.ts";
import { chosenCode } from "../../core/features/teams/membership.ts";
import * as read from "../../core/features/teams/read.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { pageOf, paging, route } from "../framework/route.ts";
import { newTeam, teamChanges, teamSchema } from "./schemas.ts";

const TEAMS = "/api/v1/events/{event}/teams";

export const listTeams = route({
  method: "GET",
  path: TEAMS,
  summary: "List all teams",
  access: [all("teams:read")],
  query: z.strictObject(paging),
  reply: pageOf(teamSchema),
  handle: ({ ctx, query }) => read.listTeams(ctx, query),
});

export const createTeam = route({
  method: "POST",
  path: TEAMS,
  summary: "Start a team for someone",
  access: [all("teams:write")],
  body: newTeam.extend({ leaderId: idSchema }),
  status: 201,
  reply: teamSchema,
  handle: ({ ctx, body }) => manage.createTeam(ctx, body),
});

export const getTeam = route({
  method: "GET",
  path: `${TEAMS}/{team}`,
  summary: "Get a team",
  access: [all("teams:read")],
  reply: teamSchema,
  handle: ({ ctx, params }) => read.getTeam(ctx, params.team),
});

export const updateTeam = route({
  method: "PATCH",
  path: `${TEAMS}/{team}`,
  summary: "Change a team",
  access: [all("teams:write")],
  body: teamChanges,
  reply: teamSchema,
  handle: ({ ctx, params, body }) => manage.updateTeam(ctx, { id: params.team }, body),
});

export const renewTeamCode = route({
  method: "POST",
  path: `${TEAMS}/{team}/code`,
  summary: "Replace a team's code",
  access: [all("teams:write")],
  reply: teamSchema,
  handle: ({ ctx, params }) => manage.renewTeamCode(ctx, { id: params.team }),
});

export const setTeamCode = route({
  method: "PUT",
  path: `${TEAMS}/{team}/code`,
  summary: "Choose a team's code",
  access: [all("teams:write")],
  body: z.strictObject({ code: chosenCode }),
  reply: teamSchema,
  handle: ({ ctx, params, body }) => manage.setTeamCode(ctx, params.team, body.code),
});

export const addTeamMember = route({
  method: "POST",
  path: `${TEAMS}/{team}/members`,
  summary: "Add a member to a team",
  access: [all("teams:write")],
  body: z.strictObject({ registrationId: idSchema }),
  reply: teamSchema,
  handle: ({ ctx, params, body }) => manage.addMember(ctx, params.team, body.registrationId),
});

export const removeTeamMember = route({
  method: "DELETE",
  path: `${TEAMS}/{team}/members/{registration}`,
  summary: "Remove a member from a team",
  access: [all("teams:write")],
  handle: ({ ctx, params }) => manage.removeMember(ctx, { id: params.team }, params.registration),
});

export const disbandTeam = route({
  method: "DELETE",
  path: `${TEAMS}/{team}`,
  summary: "Disband a team",
  access: [all("teams:write")],
  handle: ({ ctx, params }) => manage.disbandTeam(ctx, { id: params.team }),
});

import { z } from "zod";
import { all, self } from "../core/access/grants.ts";
import { pageOfSlices } from "../core/paging.ts";
import * as across from "../core/teams/across-events.ts";
import * as join from "../core/teams/join.ts";
import * as manage from "../core/teams/manage.ts";
import { chosenCode } from "../core/teams/membership.ts";
import * as read from "../core/teams/read.ts";
import * as solo from "../core/teams/solo.ts";
import { idSchema } from "../platform/ids.ts";
import { instant } from "../platform/time.ts";
import { pageOf, paging, route } from "./framework/route.ts";

const OWN = "/api/v1/events/{event}/me/team";
const TEAMS = "/api/v1/events/{event}/teams";

const teamSchema = z
  .object({
    id: idSchema,
    name: z.string(),
    code: z.string().optional().describe("For members, and for staff who may change teams."),
    open: z.boolean(),
    leaderId: idSchema,
    members: z.array(z.object({ id: idSchema.describe("Their registration."), name: z.string() })),
    createdAt: instant,
  })
  .meta({ id: "Team" });

const openTeamSchema = z
  .object({ id: idSchema, name: z.string(), code: z.string(), size: z.int(), freePlaces: z.int() })
  .meta({ id: "OpenTeam" });

const newTeam = z.strictObject({
  name: z.string().trim().max(100).optional(),
  open: z.boolean().optional().describe("Lists the team, with its code, for people seeking one."),
});

const teamChanges = newTeam.extend({ leaderId: idSchema.optional() });

export const getOwnTeam = route({
  method: "GET",
  path: OWN,
  summary: "Get your team",
  access: [self("teams:read")],
  reply: teamSchema,
  handle: ({ ctx }) => read.getOwnTeam(ctx),
});

export const createOwnTeam = route({
  method: "POST",
  path: OWN,
  summary: "Start a team and lead it",
  description: "Starts a draft application if you have none.",
  access: [self("teams:write")],
  body: newTeam,
  status: 201,
  reply: teamSchema,
  handle: ({ ctx, body }) => join.createOwnTeam(ctx, body),
});

export const createOwnEntry = route({
  method: "POST",
  path: "/api/v1/events/{event}/me/entry",
  summary: "Submit your registration and get a team of your own",
  description: "The one step into an open event, where only teams take part, even of one.",
  access: [self("registrations:write")],
  body: z.strictObject({ answers: z.record(z.string(), z.unknown()).optional() }),
  status: 201,
  reply: teamSchema,
  handle: ({ ctx, body }) => solo.enterWithTeam(ctx, body),
});

export const listOwnTeams = route({
  method: "GET",
  path: "/api/v1/me/teams",
  summary: "List your teams in open events",
  access: [self("teams:read")],
  query: z.strictObject({ when: z.enum(["ahead", "past"]).default("ahead"), ...paging }),
  reply: pageOf(
    z.object({ event: z.object({ slug: z.string(), name: z.string() }), team: teamSchema }),
  ),
  handle: ({ ctx, query }) =>
    pageOfSlices(query, (slice) => across.listOwnTeams(ctx, query.when, slice)),
});

export const joinTeam = route({
  method: "POST",
  path: `${OWN}/join`,
  summary: "Join a team by its code",
  description: "Starts a draft application if you have none.",
  access: [self("teams:write")],
  body: z.strictObject({
    code: z.string().min(1).max(200),
    leaveIfAlone: z.boolean().default(false).describe("Gives up a team that holds only you."),
  }),
  reply: teamSchema,
  handle: ({ ctx, body: { code, ...options } }) => join.joinTeam(ctx, code, options),
});

export const leaveTeam = route({
  method: "POST",
  path: `${OWN}/leave`,
  summary: "Leave your team",
  description: "A leader's place goes to another member. A team left empty is deleted.",
  access: [self("teams:write")],
  handle: ({ ctx }) => join.leaveOwnTeam(ctx),
});

export const updateOwnTeam = route({
  method: "PATCH",
  path: OWN,
  summary: "Rename, open or close the team that you lead, or pass on the lead",
  access: [self("teams:write")],
  body: teamChanges,
  reply: teamSchema,
  handle: ({ ctx, body }) => manage.updateTeam(ctx, "own", body),
});

export const renewOwnTeamCode = route({
  method: "POST",
  path: `${OWN}/code`,
  summary: "Replace the code of the team that you lead",
  access: [self("teams:write")],
  reply: teamSchema,
  handle: ({ ctx }) => manage.renewTeamCode(ctx, "own"),
});

export const removeOwnTeamMember = route({
  method: "DELETE",
  path: `${OWN}/members/{registration}`,
  summary: "Remove a member from the team that you lead",
  access: [self("teams:write")],
  handle: ({ ctx, params }) => manage.removeMember(ctx, "own", params.registration),
});

export const disbandOwnTeam = route({
  method: "DELETE",
  path: OWN,
  summary: "Disband the team that you lead",
  access: [self("teams:write")],
  handle: ({ ctx }) => manage.disbandTeam(ctx, "own"),
});

export const listOpenTeams = route({
  method: "GET",
  path: "/api/v1/events/{event}/open-teams",
  summary: "List teams that want members",
  access: [self("teams:read")],
  query: z.strictObject(paging),
  reply: pageOf(openTeamSchema),
  handle: ({ ctx, query }) => pageOfSlices(query, (slice) => read.listOpenTeams(ctx, slice)),
});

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

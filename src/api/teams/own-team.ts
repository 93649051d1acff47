import * as z from "zod";
import * as across from "../../core/features/teams/across-events.ts";
import * as join from "../../core/features/teams/join.ts";
import * as manage from "../../core/features/teams/manage.ts";
import * as read from "../../core/features/teams/read.ts";
import * as solo from "../../core/features/teams/solo.ts";
import { pageOfSlices } from "../../core/kernel/paging.ts";
import { self } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { pageOf, paging, route } from "../framework/route.ts";
import { newTeam, teamChanges, teamSchema } from "./schemas.ts";

const OWN = "/api/v1/events/{event}/me/team";

const openTeamSchema = z
  .object({ id: idSchema, name: z.string(), code: z.string(), size: z.int(), freePlaces: z.int() })
  .meta({ id: "OpenTeam" });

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
  description: "A member who is coming may also set `leaderId` while the leader is absent.",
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
  description: "A member who is coming may also remove one who is absent.",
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

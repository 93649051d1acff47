import { z } from "zod";
import { all, self } from "../core/access/grants.ts";
import { pageOfSlices } from "../core/paging.ts";
import * as edit from "../core/projects/edit.ts";
import * as read from "../core/projects/read.ts";
import { projectViewSchema } from "../core/projects/view.ts";
import { flag, pageOf, paging, route } from "./framework/route.ts";

export const getOwnProject = route({
  method: "GET",
  path: "/api/v1/events/{event}/me/project",
  summary: "Get your team's project",
  description: "From the start, every team of legal size has one.",
  access: [self("projects:read")],
  reply: projectViewSchema,
  handle: ({ ctx }) => read.getOwnProject(ctx),
});

export const editOwnProject = route({
  method: "PATCH",
  path: "/api/v1/events/{event}/me/project",
  summary: "Edit your team's project",
  description: "For the team's leader, until the event ends.",
  access: [self("projects:write")],
  body: edit.projectFieldsSchema,
  reply: projectViewSchema,
  handle: ({ ctx, body }) => edit.editOwnProject(ctx, body),
});

export const listProjects = route({
  method: "GET",
  path: "/api/v1/events/{event}/projects",
  summary: "List projects",
  description: "Until the event ends this needs `projects:read` (all).",
  access: "public",
  query: z.strictObject({ track: z.string().optional(), includeEmpty: flag, ...paging }),
  reply: pageOf(projectViewSchema),
  handle: ({ ctx, query }) => pageOfSlices(query, (slice) => read.listProjects(ctx, query, slice)),
});

export const getProject = route({
  method: "GET",
  path: "/api/v1/events/{event}/projects/{project}",
  summary: "Get a project",
  description: "Until the event ends this needs `projects:read` (all).",
  access: "public",
  reply: projectViewSchema,
  handle: ({ ctx, params }) => read.getProject(ctx, { id: params.project }),
});

export const editProject = route({
  method: "PATCH",
  path: "/api/v1/events/{event}/projects/{project}",
  summary: "Edit a project, seat it or exclude it",
  access: [all("projects:write")],
  body: edit.staffProjectFieldsSchema,
  reply: projectViewSchema,
  handle: ({ ctx, params, body }) => edit.editProject(ctx, params.project, body),
});

export const assignTables = route({
  method: "POST",
  path: "/api/v1/events/{event}/projects/assign-tables",
  summary: "Give a table number to each entered project that has none",
  access: [all("projects:write")],
  query: z.strictObject({ dryRun: flag }),
  reply: z.object({ assigned: z.int() }),
  handle: ({ ctx, query }) => edit.assignTables(ctx, query),
});

export const listEntrants = route({
  method: "GET",
  path: "/api/v1/events/{event}/entrants",
  summary: "List the teams that take part",
  description: "Empty until the start.",
  access: "public",
  query: z.strictObject(paging),
  reply: pageOf(projectViewSchema.pick({ id: true, teamName: true, leader: true, members: true })),
  handle: ({ ctx, query }) => pageOfSlices(query, (slice) => read.listEntrants(ctx, slice)),
});

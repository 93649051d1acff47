import * as z from "zod";
import * as edit from "../../core/features/projects/edit.ts";
import * as importing from "../../core/features/projects/import.ts";
import * as read from "../../core/features/projects/read.ts";
import { projectViewSchema } from "../../core/features/projects/view.ts";
import { pageOfSlices } from "../../core/kernel/paging.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import {
  MAX_TABLE_BYTES,
  TABLE_MEDIA_TYPES,
  tableOptionsSchema,
} from "../../core/kernel/tabular/table.ts";
import { readBytes } from "../../http/body.ts";
import { EXTENSIBLE } from "../../platform/extensible.ts";
import { dryRunQuery, flag, pageOf, paging, route } from "../framework/route.ts";

export const getOwnProject = route({
  method: "GET",
  path: "/api/v1/events/{event}/me/project",
  summary: "Get your team's project",
  description: "From the start, every team of legal size has one.",
  access: [self("projects:read")],
  reply: projectViewSchema,
  handle: ({ ctx }) => read.getOwnProject(ctx),
});

export const updateOwnProject = route({
  method: "PATCH",
  path: "/api/v1/events/{event}/me/project",
  summary: "Edit your team's project",
  description: "For the team's leader, until the event ends.",
  access: [self("projects:write")],
  body: edit.projectFieldsSchema,
  reply: projectViewSchema,
  handle: ({ ctx, body }) => edit.updateOwnProject(ctx, body),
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

export const updateProject = route({
  method: "PATCH",
  path: "/api/v1/events/{event}/projects/{project}",
  summary: "Edit a project, seat it or exclude it",
  access: [all("projects:write")],
  body: edit.staffProjectFieldsSchema,
  reply: projectViewSchema,
  handle: ({ ctx, params, body }) => edit.updateProject(ctx, params.project, body),
});

export const assignTables = route({
  method: "POST",
  path: "/api/v1/events/{event}/projects/assign-tables",
  summary: "Give a table number to each entered project that has none",
  access: [all("projects:write")],
  query: dryRunQuery,
  reply: z.object({ dryRun: z.boolean(), assigned: z.int() }),
  handle: async ({ ctx, query }) => ({ ...query, ...(await edit.assignTables(ctx, query)) }),
});

export const importProjects = route({
  method: "POST",
  path: "/api/v1/events/{event}/projects/import",
  summary: "Import a Devpost export",
  description: "Importing again adds what is new and updates the rest. Tables and judgements stay.",
  access: [all("projects:write")],
  query: z.strictObject({ dryRun: flag, includeHidden: flag, ...tableOptionsSchema.shape }),
  upload: TABLE_MEDIA_TYPES,
  reply: z.object({
    dryRun: z.boolean(),
    created: z.int(),
    updated: z.int(),
    unchanged: z.int(),
    newTracks: z.array(z.string()).describe("Prizes in the file that join the event's tracks."),
    projects: z.array(
      projectViewSchema
        .pick({ title: true, tracks: true, teamId: true })
        .extend({ line: z.int(), outcome: z.enum(["created", "updated", "unchanged"]) }),
    ),
    skipped: z.array(
      z.object({
        line: z.int(),
        title: z.string(),
        reason: z.enum(["draft", "hidden", "untitled", "noUrl"]).meta(EXTENSIBLE),
      }),
    ),
  }),
  async handle({ ctx, query, exchange }) {
    return importing.importProjects(ctx, await readBytes(exchange.req.raw, MAX_TABLE_BYTES), query);
  },
});

export const listEntrants = route({
  method: "GET",
  path: "/api/v1/events/{event}/entrants",
  summary: "List the teams that take part",
  description:
    "Empty until the start. Until a reviewed event ends this needs `projects:read` (all).",
  access: "public",
  query: z.strictObject(paging),
  reply: pageOf(projectViewSchema.pick({ id: true, teamName: true, leader: true, members: true })),
  handle: ({ ctx, query }) => pageOfSlices(query, (slice) => read.listEntrants(ctx, slice)),
});

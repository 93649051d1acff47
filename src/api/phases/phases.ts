import * as z from "zod";
import { ownPhases } from "../../core/features/phases/callers.ts";
import { edgeSchema, unmetInputs } from "../../core/features/phases/graph.ts";
import {
  inputSchema,
  outputSchema,
  PASS_STATUSES,
  scopeSchema,
} from "../../core/features/phases/phase-type.ts";
import * as plan from "../../core/features/phases/plan.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { route } from "../framework/route.ts";
import { atPhase } from "./context.ts";

const phaseSchema = z
  .object({
    id: idSchema,
    type: z.string(),
    ...plan.phaseFieldsSchema.shape,
    provides: z.array(outputSchema),
    requires: z.array(inputSchema),
  })
  .meta({ id: "Phase" });

const phaseList = z.object({ items: z.array(phaseSchema) });

const graphSchema = z
  .object({
    edges: z.array(edgeSchema),
    unmet: z.array(
      z.object({
        phaseId: idSchema,
        input: z.string(),
        scope: scopeSchema,
        suggestions: z.array(edgeSchema),
      }),
    ),
  })
  .meta({ id: "DataGraph" });

const graphOf = (graph: plan.Pipeline): z.output<typeof graphSchema> => ({
  edges: [...graph.edges],
  unmet: unmetInputs(graph),
});

export const listPhases = route({
  method: "GET",
  path: "/api/v1/events/{event}/phases",
  summary: "List an event's phases, in order",
  access: [all("phases:read")],
  reply: phaseList,
  handle: async ({ ctx }) => ({ items: (await plan.readPlan(ctx)).phases }),
});

export const listOwnPhases = route({
  method: "GET",
  path: "/api/v1/events/{event}/me/phases",
  summary: "List the phases that you are in",
  access: [self("phases:read")],
  reply: z.object({
    items: z.array(
      phaseSchema
        .pick({ id: true, name: true, type: true })
        .extend({ passStatus: z.enum(PASS_STATUSES) }),
    ),
  }),
  handle: async ({ ctx }) => ({ items: await ownPhases(ctx) }),
});

export const createPhase = route({
  method: "POST",
  path: "/api/v1/events/{event}/phases",
  summary: "Add a phase after the others",
  access: [all("phases:manage")],
  body: plan.phaseFieldsSchema
    .partial({ version: true, resultsReleased: true })
    .extend({ type: z.string() }),
  status: 201,
  reply: phaseSchema,
  handle: ({ ctx, body }) => plan.createPhase(ctx, body),
});

export const setPhaseOrder = route({
  method: "PUT",
  path: "/api/v1/events/{event}/phase-order",
  summary: "Put the phases in order",
  access: [all("phases:manage")],
  body: z.strictObject({ phaseIds: z.array(idSchema).max(100) }),
  reply: phaseList,
  handle: async ({ ctx, body }) => ({ items: (await plan.orderPhases(ctx, body.phaseIds)).phases }),
});

export const updatePhase = route({
  method: "PATCH",
  path: "/api/v1/phases/{phase}",
  summary: "Rename a phase, pin it to another version, or release its results",
  context: atPhase,
  access: [all("phases:manage")],
  body: plan.phaseFieldsSchema.partial(),
  reply: phaseSchema,
  handle: ({ ctx, params, body }) => plan.updatePhase(ctx, params.phase, body),
});

export const deletePhase = route({
  method: "DELETE",
  path: "/api/v1/phases/{phase}",
  summary: "Delete a phase with its edges and data",
  context: atPhase,
  access: [all("phases:manage")],
  handle: ({ ctx, params }) => plan.deletePhase(ctx, params.phase),
});

export const getDataGraph = route({
  method: "GET",
  path: "/api/v1/events/{event}/data-graph",
  summary: "Get the edges between phases, and the inputs that have none",
  access: [all("phases:read")],
  reply: graphSchema,
  handle: async ({ ctx }) => graphOf(await plan.readPlan(ctx)),
});

export const saveDataGraph = route({
  method: "PUT",
  path: "/api/v1/events/{event}/data-graph",
  summary: "Replace the edges between phases",
  description: "Each must run from an earlier phase to a later one, and its schemas must fit.",
  access: [all("phases:manage")],
  body: z.strictObject({ edges: z.array(edgeSchema).max(500) }),
  reply: graphSchema,
  handle: async ({ ctx, body }) => graphOf(await plan.connectPhases(ctx, () => body.edges)),
});

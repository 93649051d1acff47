import * as z from "zod";
import { phaseTypeFieldsSchema } from "../../core/features/phases/phase-type.ts";
import * as registry from "../../core/features/phases/registry.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { route } from "../framework/route.ts";

const phaseTypeSchema = z
  .object({ id: idSchema, name: z.string(), builtIn: z.boolean(), ...phaseTypeFieldsSchema.shape })
  .meta({ id: "PhaseType" });

export const listPhaseTypes = route({
  method: "GET",
  path: "/api/v1/phase-types",
  summary: "List the built-in and registered phase types",
  access: "signed-in",
  reply: z.object({ items: z.array(phaseTypeSchema) }),
  handle: async ({ ctx }) => ({ items: await registry.listPhaseTypes(ctx) }),
});

export const savePhaseType = route({
  method: "PUT",
  path: "/api/v1/phase-types/{phaseType}",
  summary: "Register a phase type, or replace it",
  description: "The DTOs of a version that a phase uses cannot change. Add a later version.",
  access: [all("phases:manage")],
  body: phaseTypeFieldsSchema,
  reply: phaseTypeSchema,
  handle: ({ ctx, params, body }) => registry.savePhaseType(ctx, params.phaseType, body),
});

export const deletePhaseType = route({
  method: "DELETE",
  path: "/api/v1/phase-types/{phaseType}",
  summary: "Delete a phase type that no phase uses",
  access: [all("phases:manage")],
  handle: ({ ctx, params }) => registry.deletePhaseType(ctx, params.phaseType),
});

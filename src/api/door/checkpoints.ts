import * as z from "zod";
import * as checkpoints from "../../core/features/door/checkpoints.ts";
import { identitySchema } from "../../core/features/door/identity.ts";
import * as scan from "../../core/features/door/scan.ts";
import { scanResultSchema, scanSchema } from "../../core/features/door/scan-schema.ts";
import { nonceSchema } from "../../core/features/door/verdicts.ts";
import * as visits from "../../core/features/door/visits.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { flag, route } from "../framework/route.ts";

const CHECKPOINTS = "/api/v1/events/{event}/checkpoints";

const fields = checkpoints.checkpointFieldsSchema;

const checkpointSchema = z
  .object({ id: idSchema, ...fields.shape, key: z.string(), createdAt: instant })
  .meta({ id: "Checkpoint" });

export const listCheckpoints = route({
  method: "GET",
  path: CHECKPOINTS,
  summary: "List checkpoints",
  access: [all("door:scan"), all("door:manage")],
  reply: z.object({ items: z.array(checkpointSchema) }),
  handle: async ({ ctx }) => ({ items: await checkpoints.listCheckpoints(ctx) }),
});

export const createCheckpoint = route({
  method: "POST",
  path: CHECKPOINTS,
  summary: "Create a checkpoint",
  description: "By default a person passes once, and only after checking in.",
  access: [all("door:manage")],
  body: fields.partial().extend({ name: fields.shape.name }),
  status: 201,
  reply: checkpointSchema,
  handle: ({ ctx, body }) => checkpoints.createCheckpoint(ctx, body),
});

export const getCheckpoint = route({
  method: "GET",
  path: `${CHECKPOINTS}/{checkpoint}`,
  summary: "Get a checkpoint by its id or key",
  access: [all("door:scan"), all("door:manage")],
  reply: checkpointSchema,
  handle: ({ ctx, params }) => checkpoints.getCheckpoint(ctx, params.checkpoint),
});

export const updateCheckpoint = route({
  method: "PATCH",
  path: `${CHECKPOINTS}/{checkpoint}`,
  summary: "Change a checkpoint",
  access: [all("door:manage")],
  body: fields.partial(),
  reply: checkpointSchema,
  handle: ({ ctx, params, body }) => checkpoints.updateCheckpoint(ctx, params.checkpoint, body),
});

export const deleteCheckpoint = route({
  method: "DELETE",
  path: `${CHECKPOINTS}/{checkpoint}`,
  summary: "Delete a checkpoint",
  access: [all("door:manage")],
  query: z.strictObject({ withScans: flag.describe("Needed once anyone has been scanned there.") }),
  handle: ({ ctx, params, query }) => checkpoints.deleteCheckpoint(ctx, params.checkpoint, query),
});

export const scanAtCheckpoint = route({
  method: "POST",
  path: `${CHECKPOINTS}/{checkpoint}/scans`,
  summary: "Scan someone at a checkpoint",
  access: [all("door:scan")],
  body: z.strictObject({
    person: identitySchema,
    nonce: nonceSchema.optional(),
    pastLimit: z
      .boolean()
      .optional()
      .describe("Lets them pass though they have reached the limit."),
    createIfMissing: z.boolean().optional().describe("Makes a checkpoint with this key."),
  }),
  reply: scanResultSchema,
  handle: ({ ctx, params, body: { createIfMissing, ...request } }) =>
    scan.scanAtCheckpoint(ctx, params.checkpoint, {
      ...request,
      firstUse: createIfMissing ? {} : undefined,
    }),
});

export const recordMovement = route({
  method: "POST",
  path: `${CHECKPOINTS}/{checkpoint}/movements`,
  summary: "Record that someone entered or left a meeting",
  description: "A person has one scan there, with their earliest entry and last reported exit.",
  access: [all("door:scan")],
  body: z.strictObject({
    person: identitySchema,
    direction: z.enum(["enter", "exit"]),
    movedAt: instant.optional().describe("The default is now."),
  }),
  reply: scanSchema,
  handle: ({ ctx, params, body }) => visits.recordMovement(ctx, params.checkpoint, body),
});

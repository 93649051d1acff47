import * as z from "zod";
import * as callers from "../../core/features/phases/callers.ts";
import * as read from "../../core/features/phases/participations.ts";
import { PASS_STATUSES } from "../../core/features/phases/phase-type.ts";
import * as record from "../../core/features/phases/record.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { answerSchema } from "../../core/model/forms/definition.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { dryRunQuery, pageOf, paging, route } from "../framework/route.ts";
import { atPhase } from "./context.ts";

const data = z.record(z.string(), z.unknown());

const idList = z
  .string()
  .transform((text) => text.split(","))
  .pipe(z.array(idSchema).max(500))
  .describe("Up to 500 ids, joined by commas.");

const dataParts = {
  restrictedData: data.optional().describe("For staff alone."),
  readableData: data,
  prevData: data.describe("The inputs that Hackdesk could fill, by their names."),
};

const inputs = {
  requiresResolution: z.array(
    z
      .object({
        input: z.string(),
        output: z.string(),
        phaseId: idSchema.describe("The phase that provides it."),
        baseUrl: z.string(),
        endpoint: z.string(),
        schema: data,
      })
      .meta({ id: "Resolution" }),
  ),
};

const participationSchema = z
  .object({
    id: idSchema.describe("Differs from phase to phase."),
    phaseId: idSchema,
    registrationId: idSchema.describe("The same in every phase of the event."),
    person: z
      .object({
        accountId: idSchema,
        email: z.string(),
        answers: z.record(z.string(), answerSchema),
      })
      .optional(),
    passStatus: z.enum(PASS_STATUSES),
    ...dataParts,
  })
  .meta({ id: "Participation" });

const oneParticipation = z.object({ participation: participationSchema, ...inputs });

export const listParticipations = route({
  method: "GET",
  path: "/api/v1/phases/{phase}/participations",
  summary: "List a phase's participants with their inputs",
  context: atPhase,
  access: [all("phases:read")],
  query: z.strictObject({ registrationIds: idList.optional(), ...paging }),
  reply: pageOf(participationSchema).extend(inputs),
  handle: ({ ctx, params, query }) => read.listParticipations(ctx, params.phase, query),
});

export const getOwnParticipation = route({
  method: "GET",
  path: "/api/v1/phases/{phase}/me",
  summary: "Get your own participation",
  context: atPhase,
  access: [self("phases:read")],
  reply: oneParticipation,
  handle: ({ ctx, params }) => read.getParticipation(ctx, params.phase),
});

export const getParticipation = route({
  method: "GET",
  path: "/api/v1/phases/{phase}/participations/{registration}",
  summary: "Get one participation",
  description: "Someone else's needs `phases:read` (all).",
  context: atPhase,
  access: [self("phases:read")],
  reply: oneParticipation,
  handle: ({ ctx, params }) => read.getParticipation(ctx, params.phase, params.registration),
});

export const updateParticipations = route({
  method: "PATCH",
  path: "/api/v1/phases/{phase}/participations",
  summary: "Set participants' pass status and data",
  description:
    "Each part that is given replaces the stored one, and is checked against the phase's DTOs.",
  context: atPhase,
  access: [all("phases:manage")],
  query: dryRunQuery,
  body: z.strictObject({ items: z.array(record.participationChangeSchema).max(5000) }),
  reply: z.object({ dryRun: z.boolean(), changed: z.int() }),
  handle: async ({ ctx, params, body, query }) => ({
    ...query,
    ...(await record.recordParticipations(ctx, params.phase, body.items, query)),
  }),
});

export const listParticipationIds = route({
  method: "GET",
  path: "/api/v1/phases/{phase}/participation-ids",
  summary: "Map a phase's participation ids to registration ids",
  context: atPhase,
  access: [self("phases:read")],
  query: z.strictObject({ ids: idList }),
  reply: z.object({ items: z.array(participationSchema.pick({ id: true, registrationId: true })) }),
  handle: async ({ ctx, params, query }) => ({
    items: await read.mapParticipationIds(ctx, params.phase, query.ids),
  }),
});

export const getPhaseData = route({
  method: "GET",
  path: "/api/v1/phases/{phase}/data",
  summary: "Get the data and inputs of the phase as a whole",
  context: atPhase,
  access: [self("phases:read")],
  reply: z.object({ ...dataParts, ...inputs }),
  handle: ({ ctx, params }) => callers.readPhaseData(ctx, params.phase),
});

export const updatePhaseData = route({
  method: "PATCH",
  path: "/api/v1/phases/{phase}/data",
  summary: "Set the data of the phase as a whole",
  context: atPhase,
  access: [all("phases:manage")],
  body: record.dataPartsSchema,
  handle: ({ ctx, params, body }) => record.recordPhaseData(ctx, params.phase, body),
});

export const getPhaseCaller = route({
  method: "GET",
  path: "/api/v1/phases/{phase}/caller",
  summary: "Check a token, and learn its holder's roles in the phase",
  context: atPhase,
  access: [self("phases:read")],
  reply: z
    .object({
      accountId: idSchema,
      roles: z.array(z.enum(["manager", "reader", "participant"])),
      eventRoles: z.array(z.string()),
      registrationId: idSchema.nullable().describe("Theirs, if they are a participant."),
    })
    .meta({ id: "PhaseCaller" }),
  handle: ({ ctx, params }) => callers.describeCaller(ctx, params.phase),
});

export const createPhaseToken = route({
  method: "POST",
  path: "/api/v1/phases/{phase}/tokens",
  summary: "Trade your token for one that only reads this phase",
  description:
    "It lasts five minutes, and is the only token that should go to the phase's service.",
  context: atPhase,
  access: [self("phases:read")],
  status: 201,
  reply: z.object({ token: z.string(), expiresAt: instant }),
  handle: ({ ctx, params }) => callers.issuePhaseToken(ctx, params.phase),
});

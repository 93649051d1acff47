import * as z from "zod";
import { readAuditTrail } from "../../core/kernel/audit/read.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { pageOf, paging, route } from "../framework/route.ts";

const entrySchema = z
  .object({
    sequence: z.int(),
    at: instant,
    action: z.string(),
    eventId: idSchema.nullable(),
    actorId: idSchema.nullable().describe("Null for Hackdesk itself, or someone not signed in."),
    actorEmail: z.string().nullable(),
    tokenId: idSchema.nullable().describe("The API token through which the actor acted."),
    target: z.string().nullable(),
    details: z.unknown(),
    requestId: z.string(),
  })
  .meta({ id: "AuditEntry" });

const reading = {
  method: "GET",
  access: [all("audit:read")],
  query: z.strictObject({
    ...paging,
    action: z.string().max(100).optional().describe("Such as `role.granted`, or just `role`."),
    actorId: idSchema.optional(),
    target: z.string().max(200).optional(),
    since: instant.optional(),
    until: instant.optional(),
  }),
  reply: pageOf(entrySchema),
} as const;

export const getAuditTrail = route({
  ...reading,
  path: "/api/v1/audit-trail",
  summary: "Read the whole audit trail, newest first",
  handle: ({ ctx, query }) => readAuditTrail(ctx, query),
});

export const getEventAuditTrail = route({
  ...reading,
  path: "/api/v1/events/{event}/audit-trail",
  summary: "Read an event's audit trail, newest first",
  handle: ({ ctx, query }) => readAuditTrail(ctx, query),
});

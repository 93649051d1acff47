import * as z from "zod";
import * as allocate from "../../core/features/travel/allocate.ts";
import * as amounts from "../../core/features/travel/amounts.ts";
import { cents } from "../../core/features/travel/settings.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { shortName } from "../../core/model/forms/definition.ts";
import { STATUSES } from "../../core/model/registrations/status.ts";
import { idSchema } from "../../platform/ids.ts";
import { dryRunQuery, pageOf, paging, route } from "../framework/route.ts";

const REIMBURSEMENTS = "/api/v1/events/{event}/reimbursements";

const access = [all("travel:manage")] as const;

const share = {
  registrationId: idSchema,
  meters: z.int().nullable().describe("Null with no route, or where the amount needs none."),
  amountCents: z.int(),
};

const reimbursementSchema = z
  .object({
    ...share,
    overridden: z.boolean(),
    held: z.boolean().describe("An allocation leaves it as it is."),
    email: z.string().optional().describe("For those who may read registrations."),
    status: z.enum(STATUSES).optional().describe("For those who may read registrations."),
  })
  .meta({ id: "Reimbursement" });

const allocationSchema = z
  .object({
    dryRun: z.boolean(),
    currency: z.string(),
    heldCents: z.int().describe("Promised already, and taken off the budget first."),
    dueCents: z.int().describe("What the rates and the cap give everyone else."),
    allocatedCents: z.int().describe("What they get within the budget."),
    unmeasured: z.int().describe("People whose distance is not known yet. Ask again until 0."),
    items: z.array(z.object({ ...share, dueCents: z.int() })),
  })
  .meta({ id: "TravelAllocation" });

export const allocateReimbursements = route({
  method: "POST",
  path: `${REIMBURSEMENTS}/allocate`,
  summary: "Work out travel reimbursements",
  description: "Replaces every amount that is not held. A dry run is the preview.",
  access,
  query: dryRunQuery,
  body: z.strictObject({
    acceptedOnly: z.boolean().optional().describe("Only those whose acceptance is released."),
    registrationIds: z.array(idSchema).max(30_000).optional().describe("Only these."),
  }),
  reply: allocationSchema,
  handle: async ({ ctx, query, body }) => ({
    ...query,
    ...(await allocate.allocateReimbursements(ctx, { ...body, ...query })),
  }),
});

export const listReimbursements = route({
  method: "GET",
  path: REIMBURSEMENTS,
  summary: "List travel reimbursements",
  access,
  query: z.strictObject(paging),
  reply: pageOf(reimbursementSchema).extend({
    currency: z.string(),
    heldCents: z.int(),
    totalCents: z.int().describe("Of everyone who may still come."),
  }),
  handle: ({ ctx, query }) => amounts.listReimbursements(ctx, query),
});

export const setReimbursement = route({
  method: "PUT",
  path: `${REIMBURSEMENTS}/{registration}`,
  summary: "Set one person's amount",
  description: "Amounts that are not held shrink if the budget needs that.",
  access,
  body: z.strictObject({ amountCents: cents }),
  reply: reimbursementSchema,
  handle: ({ ctx, params, body }) =>
    amounts.overrideReimbursement(ctx, params.registration, body.amountCents),
});

export const deleteReimbursement = route({
  method: "DELETE",
  path: `${REIMBURSEMENTS}/{registration}`,
  summary: "Remove one person's amount",
  access,
  handle: ({ ctx, params }) => amounts.deleteReimbursement(ctx, params.registration),
});

export const getOwnReimbursement = route({
  method: "GET",
  path: "/api/v1/events/{event}/me/reimbursement",
  summary: "Get your travel reimbursement",
  access: [self("registrations:read")],
  query: z.strictObject({ kind: shortName.optional() }),
  reply: z.object({
    amountCents: z.int().nullable().describe("Null until you are accepted and have an amount."),
    currency: z.string(),
  }),
  handle: ({ ctx, query }) => amounts.ownReimbursement(ctx, query.kind),
});

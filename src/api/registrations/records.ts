import * as z from "zod";
import { registerByAddress } from "../../core/features/applying/by-address.ts";
import * as guardian from "../../core/features/applying/guardian.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { seenVersion } from "../../core/kernel/versions.ts";
import { shortName } from "../../core/model/forms/definition.ts";
import { registrationVersions, versionSchema } from "../../core/model/registrations/history.ts";
import * as staff from "../../core/model/registrations/staff.ts";
import {
  deadlinesSchema,
  registrationViewSchema,
  viewRegistration,
} from "../../core/model/registrations/view.ts";
import { amendRegistration } from "../../core/workflows/registrations/amend.ts";
import * as withdrawal from "../../core/workflows/registrations/withdraw.ts";
import { emailAddress } from "../../platform/text.ts";
import { pageOf, paging, route } from "../framework/route.ts";
import { editFields, formChoice } from "../shared/registration-schemas.ts";

const notify = z.boolean().default(false).describe("Mails the applicant as if they had done it.");

const staffFields = {
  ...editFields,
  staffNotes: z.string().max(10_000).optional(),
  staffExtras: z
    .record(z.string(), z.unknown())
    .optional()
    .describe("Kept for a client, and hidden from the applicant. It is replaced whole."),
  emailConfirmed: z.boolean().optional().describe("Holds for this registration and opens nothing."),
  guardianConsented: z.boolean().optional().describe("Records or takes back a consent on paper."),
  personalDeadlines: z
    .strictObject(deadlinesSchema.shape)
    .partial()
    .optional()
    .describe("Each replaces the event's time, whether earlier or later. Null removes it."),
  notify,
};

export const createRegistration = route({
  method: "POST",
  path: "/api/v1/events/{event}/registrations",
  summary: "Register someone by address",
  description: "An address with no account gets one with no way to sign in. No deadline applies.",
  access: [all("registrations:write")],
  body: z.strictObject({
    email: emailAddress,
    ...formChoice,
    ...staffFields,
    submit: z.boolean().default(true).describe("False makes a draft for them to finish."),
    incomplete: z.boolean().default(false).describe("Submits without the form's submit rules."),
  }),
  status: 201,
  reply: registrationViewSchema,
  handle: async ({ ctx, body }) => viewRegistration(ctx, await registerByAddress(ctx, body)),
});

export const getRegistration = route({
  method: "GET",
  path: "/api/v1/events/{event}/registrations/{registration}",
  summary: "Get a registration",
  access: [all("registrations:read")],
  reply: registrationViewSchema,
  handle: async ({ ctx, params }) =>
    viewRegistration(
      ctx,
      await staff.loadRegistrantFor(ctx, "registrations:read", params.registration),
    ),
});

export const updateRegistration = route({
  method: "PATCH",
  path: "/api/v1/events/{event}/registrations/{registration}",
  summary: "Edit a registration",
  description: "No deadline or lock applies. An edit that changes nothing leaves no history.",
  access: [all("registrations:write")],
  body: z.strictObject({
    ...staffFields,
    version: seenVersion,
    email: emailAddress.optional().describe("Only for someone who has no way to sign in."),
    form: shortName.optional().describe("Moves a draft to another form of its kind."),
    submit: z.boolean().optional().describe("Submits a draft, or reinstates after a withdrawal."),
  }),
  reply: registrationViewSchema,
  handle: async ({ ctx, params, body }) =>
    viewRegistration(
      ctx,
      (await amendRegistration(ctx, params.registration, () => body)).registrant,
    ),
});

export const withdrawRegistration = route({
  method: "POST",
  path: "/api/v1/events/{event}/registrations/{registration}/withdraw",
  summary: "Withdraw someone",
  access: [all("registrations:write")],
  body: z.strictObject({ notify }),
  reply: registrationViewSchema,
  handle: async ({ ctx, params, body }) =>
    viewRegistration(ctx, await withdrawal.withdrawRegistration(ctx, params.registration, body)),
});

export const getRegistrationHistory = route({
  method: "GET",
  path: "/api/v1/events/{event}/registrations/{registration}/history",
  summary: "List the versions of a registration",
  access: [all("registrations:read")],
  query: z.strictObject(paging),
  reply: pageOf(versionSchema),
  handle: ({ ctx, params, query }) => registrationVersions(ctx, params.registration, query),
});

export const resendConsentRequest = route({
  method: "POST",
  path: "/api/v1/events/{event}/registrations/{registration}/guardian-consent/resend",
  summary: "Mail a minor's guardian again",
  access: [all("registrations:write")],
  handle: ({ ctx, params }) => guardian.resendConsentRequest(ctx, params.registration),
});

import * as z from "zod";
import { saveOwn, submitOwn } from "../../core/features/applying/apply.ts";
import { applyByAddress } from "../../core/features/applying/by-address.ts";
import * as guardian from "../../core/features/applying/guardian.ts";
import { listWaiting } from "../../core/features/applying/guardian-list.ts";
import { ownStatus, ownStatusSchema } from "../../core/features/applying/own-status.ts";
import { self } from "../../core/kernel/rights/grants.ts";
import { seenVersion } from "../../core/kernel/versions.ts";
import { ownHistory, versionSchema } from "../../core/model/registrations/history.ts";
import { registrationViewSchema, viewRegistration } from "../../core/model/registrations/view.ts";
import { withdrawOwn } from "../../core/workflows/registrations/withdraw.ts";
import { emailAddress } from "../../platform/text.ts";
import { instant } from "../../platform/time.ts";
import { pageOf, paging, route } from "../framework/route.ts";
import { editFields, formChoice, ownKind } from "../shared/registration-schemas.ts";

const application = z
  .strictObject({ ...formChoice, ...editFields, version: seenVersion })
  .meta({ id: "Application" });

export const getOwnStatus = route({
  method: "GET",
  path: "/api/v1/events/{event}/me",
  summary: "Get my status at an event",
  access: "signed-in",
  reply: ownStatusSchema,
  handle: ({ ctx }) => ownStatus(ctx),
});

export const applyWithoutSignIn = route({
  method: "POST",
  path: "/api/v1/events/{event}/applications",
  summary: "Apply with an address alone",
  description:
    "Only through a form with `withoutSignIn`. An address that is already registered gets the " +
    "same reply, and nothing changes.",
  access: "public",
  body: z.strictObject({ email: emailAddress, ...formChoice, ...editFields }),
  async handle({ ctx, body }) {
    await applyByAddress(ctx, body);
  },
});

export const saveOwnRegistration = route({
  method: "PUT",
  path: "/api/v1/events/{event}/me/registration",
  summary: "Save my application",
  description:
    "The first save makes a draft, filled in from the profile. Later ones merge into it. " +
    "After submission it changes only what the form lets an applicant edit.",
  access: [self("registrations:write")],
  body: application,
  reply: registrationViewSchema,
  handle: async ({ ctx, body }) =>
    viewRegistration(ctx, (await saveOwn(ctx, body)).registrant, "applicant"),
});

export const updateOwnRegistration = {
  ...saveOwnRegistration,
  method: "PATCH",
  summary: "Save my application, as PUT does",
} as const;

export const submitOwnRegistration = route({
  method: "POST",
  path: "/api/v1/events/{event}/me/registration/submit",
  summary: "Submit my application",
  description:
    "Saves any answers and submits, both or neither. A refusal names every failing field. " +
    "In an open event it also admits the caller and takes a seat.",
  access: [self("registrations:write")],
  body: application,
  reply: registrationViewSchema,
  handle: async ({ ctx, body }) =>
    viewRegistration(ctx, (await submitOwn(ctx, body)).registrant, "applicant"),
});

export const withdrawOwnRegistration = route({
  method: "POST",
  path: "/api/v1/events/{event}/me/registration/withdraw",
  summary: "Withdraw, giving up any seat and team",
  access: [self("registrations:write")],
  body: z.strictObject(ownKind),
  reply: registrationViewSchema,
  handle: async ({ ctx, body }) =>
    viewRegistration(ctx, await withdrawOwn(ctx, body.kind), "applicant"),
});

export const getOwnRegistrationHistory = route({
  method: "GET",
  path: "/api/v1/events/{event}/me/registration/history",
  summary: "List the versions of my registration",
  access: [self("registrations:read")],
  query: z.strictObject({ ...ownKind, ...paging }),
  reply: pageOf(versionSchema),
  handle: ({ ctx, query }) => ownHistory(ctx, query.kind, query),
});

export const resendOwnConsentRequest = route({
  method: "POST",
  path: "/api/v1/events/{event}/me/registration/guardian-consent/resend",
  summary: "Mail my guardian again",
  access: [self("registrations:write")],
  body: z.strictObject(ownKind),
  handle: ({ ctx, body }) => guardian.resendOwnConsentRequest(ctx, body.kind),
});

const linkToken = z.strictObject({ token: z.string().min(1).max(200) });

const consentRequestSchema = z
  .object({
    applicantName: z.string(),
    guardianName: z.string(),
    event: z.object({
      name: z.string(),
      startsAt: instant.nullable(),
      endsAt: instant.nullable(),
      timeZone: z.string(),
    }),
    consentedAt: instant.nullable(),
  })
  .meta({ id: "GuardianConsent" });

export const previewGuardianConsent = route({
  method: "POST",
  path: "/api/v1/guardian-consent/preview",
  summary: "See what a guardian's link asks consent for",
  description:
    "It changes nothing. A link that has been used shows the consent, while that stands.",
  access: "public",
  body: linkToken,
  reply: consentRequestSchema,
  handle: ({ ctx, body }) => guardian.previewConsent(ctx, body.token),
});

export const giveGuardianConsent = route({
  method: "POST",
  path: "/api/v1/guardian-consent",
  summary: "Consent as a minor's guardian",
  access: "public",
  body: linkToken,
  reply: consentRequestSchema,
  handle: ({ ctx, body }) => guardian.giveConsent(ctx, body.token),
});

export const previewAwaitedConsents = route({
  method: "POST",
  path: "/api/v1/guardian-consent/waiting",
  summary: "List everyone who waits for one guardian's consent",
  description:
    "It takes the link that a guardian gets once many have named them, and changes nothing.",
  access: "public",
  body: linkToken,
  reply: z.object({
    eventName: z.string(),
    items: z.array(
      z.object({
        applicantName: z.string(),
        token: z.string().describe("For `previewGuardianConsent` and `giveGuardianConsent`."),
      }),
    ),
  }),
  handle: ({ ctx, body }) => listWaiting(ctx, body.token),
});

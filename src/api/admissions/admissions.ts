import * as z from "zod";
import { assignByRank } from "../../core/features/admissions/assign.ts";
import { decide, setFacts } from "../../core/features/admissions/decide.ts";
import * as release from "../../core/features/admissions/release.ts";
import { answerOffer, returnToWaitlist } from "../../core/features/admissions/rsvp.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { shortName } from "../../core/model/forms/definition.ts";
import { registrationViewSchema, viewRegistration } from "../../core/model/registrations/view.ts";
import { SETTABLE_STATUSES, setStatus } from "../../core/workflows/registrations/set-status.ts";
import { EXTENSIBLE } from "../../platform/extensible.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { dryRunQuery, pageOf, paging, route } from "../framework/route.ts";
import { quotaForecast } from "../shared/quota.ts";

const decision = registrationViewSchema.shape.releasedDecision;
const rsvp = registrationViewSchema.shape.rsvp;
const notify = z.boolean().default(true).describe("Mails each applicant who has news.");
const deadline = instant.refine((at) => at > Date.now(), "Must be in the future.").optional();

const counts = z.object({
  accepted: z.int(),
  waitlisted: z.int(),
  rejected: z.int(),
  undecided: z.int(),
});

const choice = {
  decision: decision.describe("Null takes the decision back."),
  rsvpDeadlineAt: deadline.describe("With an acceptance: this person's own deadline."),
  release: z.boolean().optional().describe("Tells the applicant at once."),
};

const outcomeSchema = z
  .object({
    registrationId: idSchema,
    rank: z.int(),
    decision,
    previous: decision,
    passedOver: z.enum(["ungraded", "lapsed"]).meta(EXTENSIBLE).nullable(),
  })
  .meta({ id: "AssignedOutcome" });

export const assignDecisions = route({
  method: "POST",
  path: "/api/v1/events/{event}/decisions/assign",
  summary: "Fill the seats and the waitlist by rank",
  description:
    "Everyone else with a score is rejected. Nothing is released, and a repeat changes nothing. " +
    "It also needs the rights to read decisions and reviews. The outcomes come a page at a time, " +
    "in rank order: a dry run takes a `cursor`, its own or one from the list of ranks.",
  access: [all("decisions:write")],
  query: dryRunQuery.extend(paging),
  body: z.strictObject({
    acceptUpTo: z.int().min(0).optional().describe("The total to accept, in place of the seats."),
    includeUngraded: z.boolean().optional().describe("Decides on those with no score, last."),
    closeWaitlist: z.boolean().optional().describe("Rejects whoever would be left waiting."),
    promotedDeadlineAt: deadline.describe("For those who move up from the waitlist."),
  }),
  reply: pageOf(outcomeSchema).extend({
    dryRun: z.boolean(),
    counts: counts.extend({ lapsed: z.int().describe("Declined their offer or let it expire.") }),
    changed: z.int(),
    ungraded: z.int().describe("A warning: so many were passed over for want of a score."),
  }),
  handle: async ({ ctx, query: { dryRun, ...page }, body }) => ({
    dryRun,
    ...(await assignByRank(ctx, { ...body, dryRun }, page)),
  }),
});

export const releaseDecisions = route({
  method: "POST",
  path: "/api/v1/events/{event}/decisions/release",
  summary: "Release decisions to applicants",
  description: "Each changed decision sends one mail. With no filter, all are released.",
  access: [all("decisions:release")],
  query: dryRunQuery,
  body: z.strictObject({
    decisions: z.array(decision.unwrap()).min(1).optional(),
    registrationIds: z.array(idSchema).min(1).max(10_000).optional(),
    notify,
  }),
  reply: z.object({ dryRun: z.boolean(), released: z.int(), counts, quota: quotaForecast }),
  idempotent: true,
  handle: async ({ ctx, query, body: { notify, ...chosen } }) => ({
    ...query,
    ...(await release.releaseDecisions(ctx, { ...chosen, ...query, silent: !notify })),
  }),
});

export const setRegistrationDecision = route({
  method: "PUT",
  path: "/api/v1/events/{event}/registrations/{registration}/decision",
  summary: "Make or reverse one decision",
  description: "Accepting someone whose offer has expired or was declined makes it again.",
  access: [all("decisions:write")],
  body: z.strictObject(choice),
  reply: registrationViewSchema,
  handle: async ({ ctx, params, body }) =>
    viewRegistration(ctx, await decide(ctx, params.registration, body)),
});

export const updateAdmission = route({
  method: "PATCH",
  path: "/api/v1/events/{event}/registrations/{registration}/admission",
  summary: "Set a registration's decision, RSVP and guarantee at once",
  access: [all("decisions:write"), all("decisions:release"), all("rsvp:write")],
  body: z
    .strictObject({
      ...choice,
      rsvp: rsvp.describe("On their behalf, whatever the deadline. Null clears it."),
      seatGuaranteed: z.boolean(),
      notify,
      expected: z
        .strictObject({ decision, releasedDecision: decision, rsvp, seatGuaranteed: z.boolean() })
        .partial()
        .describe("Nothing changes unless these still hold."),
    })
    .partial(),
  reply: registrationViewSchema,
  handle: async ({ ctx, params, body: { notify, ...facts } }) =>
    viewRegistration(
      ctx,
      await setFacts(ctx, params.registration, { ...facts, silent: notify === false }),
    ),
});

export const setRegistrationStatus = route({
  method: "PUT",
  path: "/api/v1/events/{event}/registrations/{registration}/status",
  summary: "Take a registration from any status to another",
  description: "The decision that this implies is released at once, which needs that right too.",
  access: [all("decisions:write")],
  body: z.strictObject({ status: z.enum(SETTABLE_STATUSES) }),
  reply: registrationViewSchema,
  handle: async ({ ctx, params, body }) =>
    viewRegistration(ctx, await setStatus(ctx, params.registration, body.status)),
});

export const submitOwnRsvp = route({
  method: "POST",
  path: "/api/v1/events/{event}/me/rsvp",
  summary: "Say whether you are coming",
  access: [self("rsvp:write")],
  body: z.strictObject({
    attending: z.boolean(),
    answers: z
      .record(z.string(), z.unknown())
      .optional()
      .describe("To the form's questions of the `rsvp` stage."),
    kind: shortName.optional().describe("Which of your registrations, if you have several."),
  }),
  reply: registrationViewSchema,
  handle: async ({ ctx, body }) => viewRegistration(ctx, await answerOffer(ctx, body), "applicant"),
});

export const joinWaitlist = route({
  method: "POST",
  path: "/api/v1/events/{event}/me/waitlist",
  summary: "Give up your seat and join the waitlist",
  access: [self("rsvp:write")],
  reply: registrationViewSchema,
  handle: async ({ ctx }) => viewRegistration(ctx, await returnToWaitlist(ctx), "applicant"),
});

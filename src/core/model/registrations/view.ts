import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { instant } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import { shownVersion } from "../../kernel/versions.ts";
import { shownAnswers } from "../forms/asked.ts";
import { answerSchema } from "../forms/definition.ts";
import { isMinor } from "../forms/minors.ts";
import { answersTo, formByKey, readableQuestions } from "../forms/rights.ts";
import { audienceFor, seesUnreleased } from "./audience.ts";
import { enteredConsents } from "./consents.ts";
import type { Registrant } from "./lookup.ts";
import { deadlinesFor, STATUSES, statusOf } from "./status.ts";
import { DECISIONS } from "./tables.ts";
import { versionFor } from "./version.ts";

export const deadlinesSchema = z.object({
  applicationsOpenAt: instant.nullable(),
  applicationsCloseAt: instant.nullable(),
  rsvpDeadlineAt: instant.nullable(),
});

export const fileSchema = z.object({ name: z.string(), size: z.int(), uploadedAt: instant });

export const registrationViewSchema = z
  .object({
    id: idSchema,
    version: shownVersion,
    accountId: idSchema,
    email: z.string(),
    kind: z.string(),
    form: z.string(),
    status: z.enum(STATUSES).describe("The facts below in one word, as the applicant knows them."),
    answers: z.record(z.string(), answerSchema),
    enteredConsents: z
      .record(z.string(), z.enum(["staff", "import"]))
      .describe("By question key: the consents that someone other than the applicant answered."),
    files: z.object({ resume: fileSchema.optional(), waiver: fileSchema.optional() }),
    extras: z.record(z.string(), z.unknown()).describe("Kept for a client; no form asks for it."),
    createdAt: instant,
    editedAt: instant,
    submittedAt: instant.nullable(),
    withdrawnAt: instant.nullable(),
    releasedDecision: z.enum(DECISIONS).nullable(),
    releasedAt: instant.nullable(),
    rsvp: z.enum(["yes", "no"]).nullable(),
    rsvpAt: instant.nullable(),
    seatGuaranteed: z.boolean(),
    checkedInAt: instant.nullable(),
    teamId: idSchema.nullable(),
    minor: z.boolean().describe("Under the form's `adultAge` on the opening day."),
    guardianConsentedAt: instant.nullable(),
    guardianConsentBy: z
      .enum(["guardian", "staff"])
      .nullable()
      .describe("Staff record a consent on paper. Null with no consent, or one that 0.1.0 stored."),
    deadlines: deadlinesSchema.describe("Personal times where there are any, else the event's."),

    // For staff only.
    personalDeadlines: deadlinesSchema.optional(),
    staffNotes: z.string().optional(),
    staffExtras: z.record(z.string(), z.unknown()).optional(),
    checkInNotes: z.array(z.string()).optional(),
    emailConfirmed: z.boolean().optional(),
    deletedAt: instant.nullable().optional(),
    erasedAt: instant.nullable().optional(),
    decision: z.enum(DECISIONS).nullable().optional().describe("Released or not."),
    holdsSeat: z.boolean().optional(),
  })
  .meta({ id: "Registration" });

export type RegistrationView = z.output<typeof registrationViewSchema>;

/** A registration less what the caller may not see. Check first that they may see it at all. */
export function viewRegistration(
  ctx: EventContext,
  registrant: Registrant,
  audience = audienceFor(ctx, registrant),
): RegistrationView {
  const { event, now } = ctx;
  const form = formByKey(event, registrant.form);
  const files = Object.entries(registrant.files).map(([kind, { name, size, uploadedAt }]) => [
    kind,
    { name, size, uploadedAt },
  ]);
  // A draft's author gets all that they typed, since they may yet change what it depends on.
  const isOwnDraft = audience === "applicant" && registrant.submittedAt === null;
  const answers = isOwnDraft
    ? answersTo(readableQuestions(form, audience), registrant.answers)
    : shownAnswers(ctx, form, audience, registrant.answers);
  const view: RegistrationView = {
    id: registrant.id,
    // Worked out only when read, since exports and the compatible APIs never show it.
    get version(): number {
      return versionFor(ctx, registrant, audience);
    },
    accountId: registrant.accountId,
    email: registrant.email,
    kind: registrant.kind,
    form: registrant.form,
    status: statusOf(event, registrant, now),
    answers,
    enteredConsents: enteredConsents(registrant, answers),
    files: Object.fromEntries(files),
    extras: registrant.extras,
    createdAt: registrant.createdAt,
    editedAt: registrant.editedAt,
    submittedAt: registrant.submittedAt,
    withdrawnAt: registrant.withdrawnAt,
    releasedDecision: registrant.releasedDecision,
    releasedAt: registrant.releasedAt,
    rsvp: registrant.rsvp,
    rsvpAt: registrant.rsvpAt,
    seatGuaranteed: registrant.seatGuaranteed,
    checkedInAt: registrant.checkedInAt,
    teamId: registrant.teamId,
    minor: isMinor(ctx, form, registrant.answers),
    guardianConsentedAt: registrant.guardianConsentedAt,
    guardianConsentBy:
      registrant.guardianConsentedAt === null ? null : registrant.guardianConsentBy,
    deadlines: deadlinesFor(event, registrant),
  };
  if (audience === "applicant") return view;

  const { applicationsOpenAt, applicationsCloseAt, rsvpDeadlineAt, decision, holdsSeat } =
    registrant;
  // One by one, because spreading so wide an object takes longer than all the rest.
  view.personalDeadlines = { applicationsOpenAt, applicationsCloseAt, rsvpDeadlineAt };
  view.staffNotes = registrant.staffNotes;
  view.staffExtras = registrant.staffExtras;
  view.checkInNotes = registrant.checkInNotes;
  view.emailConfirmed = registrant.emailConfirmed;
  view.deletedAt = registrant.deletedAt;
  view.erasedAt = registrant.erasedAt;
  if (seesUnreleased(ctx, audience)) {
    view.decision = decision;
    view.holdsSeat = holdsSeat;
  }
  return view;
}

import { eq, isNull, or, type SQL, sql } from "drizzle-orm";
import { guard, onViolation, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow, jsonPatch } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { accountIdAt } from "../addresses/account.ts";
import { answerSql } from "../forms/answer-sql.ts";
import { formsUnchangedStep } from "../forms/stamp.ts";
import {
  answersHaveRoom,
  firstAnswers,
  mergedAnswers,
  namesAnotherGuardian,
} from "./answers-sql.ts";
import { canonicalSchool } from "./canonical-school.ts";
import { changeRegistrationsStep, createRegistrationStep } from "./change.ts";
import { consentKeys, markedSources } from "./consents.ts";
import { type DraftSave, describeDraftSave } from "./draft-runs.ts";
import { type Attempt, type Edit, readEdit, requireValid } from "./edit.ts";
import { awaitedGuardian, voidGuardianLinksStep } from "./guardian-links.ts";
import { askGuardianInTurnStep, throttleNamingStep } from "./guardian-mail.ts";
import { type Registrant, selectRegistrants, theRegistration } from "./lookup.ts";
import { requireNotWithheld } from "./ownership.ts";
import { registrationRefusals } from "./refusals.ts";
import { bytesOf } from "./sizes.ts";
import { submitStep } from "./submission.ts";
import { type Registration, registrations } from "./tables.ts";

/** The facts that staff set directly. */
export type StaffFacts = Partial<
  Pick<
    Registration,
    | "applicationsOpenAt"
    | "applicationsCloseAt"
    | "rsvpDeadlineAt"
    | "guardianConsentedAt"
    | "staffNotes"
    | "staffExtras"
    | "emailConfirmed"
  >
>;

export interface Write extends Attempt {
  /** Only those that differ from the stored ones. */
  facts?: StaffFacts | undefined;
  /** Whether a submission is mailed to its applicant. */
  notify?: boolean | undefined;
  /** It is made together with its account, by someone who is not signed in yet. */
  isSignUp?: boolean | undefined;
  /** Runs after the guards and before the write, so it may change the registration too. */
  first?: Step;
}

export interface WritePlan {
  id: string;
  steps: Step;
  before: Registration | undefined;
}

export interface Written {
  registrant: Registrant;
  outcome: "created" | "changed" | "unchanged";
}

const UNSEEN_FACTS: readonly string[] = ["staffNotes", "staffExtras", "emailConfirmed"];

/**
 * Fails the batch unless the registration is still what the write was judged against. Saves of a
 * draft merge and are judged answer by answer, so they need only find a draft on the same form,
 * unless they name a version or touch a consent.
 */
function stillAsReadStep(ctx: EventContext, write: Write, edit: Edit): Step {
  const { before } = write;
  const changed = registrationRefusals.registration_changed();
  if (!before) return onViolation("registrations.account_id", changed);
  const isDraftSave =
    before.submittedAt === null && before.form === write.form.key && !write.submit && !edit.extras;
  const touchesConsent = consentKeys([write.form]).some((key) => key in edit.changes);
  const isUntouched = eq(registrations.changeId, before.changeId);
  const isAsRead =
    isDraftSave && write.version === undefined && !touchesConsent
      ? allOf(
          isNull(registrations.submittedAt),
          eq(registrations.form, before.form),
          eq(registrations.filed, before.filed),
          or(isUntouched, answersHaveRoom(bytesOf(edit.changes))),
        )
      : isUntouched;
  return guard(anyRow(registrations, theRegistration(ctx.event, before.id), isAsRead), changed);
}

/** The `set` for what staff change directly. A consent that they record is marked as theirs. */
function factColumns(facts: StaffFacts = {}): Partial<Registration> {
  return facts.guardianConsentedAt ? { ...facts, guardianConsentBy: "staff" } : facts;
}

function isByHolder({ caller }: EventContext, { email }: Write): boolean {
  return "account" in caller && caller.account.email === email;
}

function insertStep(ctx: EventContext, id: string, write: Write, edit: Edit): Step {
  return createRegistrationStep(ctx, {
    ...factColumns(write.facts),
    consentSources: jsonPatch(sql`'{}'`, edit.sources),
    ...firstAnswers(ctx.event.id, edit.answers),
    id,
    eventId: ctx.event.id,
    accountId: accountIdAt(write.email),
    filed: !isByHolder(ctx, write) && !write.isSignUp,
    kind: write.form.kind,
    form: write.form.key,
    extras: edit.extras,
    files: jsonPatch(sql`'{}'`, write.files ?? {}),
  });
}

/** A waiver or a move to another form is an act of its own, and gets a version of its own. */
function draftSaveOf(before: Registration, write: Write, edit: Edit): DraftSave | undefined {
  const { form, writer, files = {} } = write;
  const isDraft = writer === "applicant" && before.submittedAt === null;
  if (!isDraft || before.form !== form.key || "waiver" in files) return undefined;
  const after = bytesOf([edit.answers, edit.extras ?? before.extras]);
  return describeDraftSave(form, edit.changes, after - bytesOf([before.answers, before.extras]));
}

function updateStep(ctx: EventContext, before: Registration, write: Write, edit: Edit): Step {
  const { form, writer, files, facts = {} } = write;
  const { changes, extras, sources } = edit;
  const keys = Object.keys({ ...changes, ...sources });
  const hasOthers = before.form !== form.key || files !== undefined || extras !== undefined;
  const factKeys = Object.keys(facts);
  if (!hasOthers && keys.length + factKeys.length === 0) return undefined;

  const isSeenEdit =
    hasOthers ||
    form.questions.some(({ key, read }) => key in changes && read.includes("applicant"));
  const isSeen = isSeenEdit || factKeys.some((key) => !UNSEEN_FACTS.includes(key));
  const staffAction = isSeen ? "edited" : "annotated";
  // Only the database knows whether a school's name is another spelling of the stored one.
  const { school } = changes;
  const when: SQL | undefined =
    typeof school === "string" && !hasOthers && keys.length + factKeys.length === 1
      ? sql`${answerSql("school")} is not ${canonicalSchool(ctx.event.id, school).name}`
      : undefined;
  return changeRegistrationsStep(ctx, {
    action: writer === "applicant" ? "saved" : staffAction,
    scope: eq(registrations.id, before.id),
    when,
    draftSave: draftSaveOf(before, write, edit),
    set: {
      ...(keys.length > 0 && mergedAnswers(changes)),
      ...(files && { files: jsonPatch(registrations.files, files) }),
      ...(isSeenEdit && { editedAt: ctx.now }),
      ...markedSources(sources),
      ...factColumns(facts),
      form: form.key,
      extras,
    },
  });
}

/** A guardian is asked once the application is in, and again whenever another is named. */
function updateGuardianStep(ctx: EventContext, id: string, write: Write, edit: Edit): Step {
  const { before, form, submit, facts = {} } = write;
  const former = before?.answers.guardianEmail?.toString();
  // Until they consent, a guardian's link outlasts a correction of their name.
  const isReplaced = before?.guardianConsentedAt
    ? namesAnotherGuardian(before.answers, edit.changes)
    : "guardianEmail" in edit.changes;
  const consentedAt = isReplaced ? null : before?.guardianConsentedAt;
  const awaited = awaitedGuardian(ctx, form, {
    answers: edit.answers,
    submittedAt: submit ? ctx.now : (before?.submittedAt ?? null),
    withdrawnAt: submit ? null : (before?.withdrawnAt ?? null),
    guardianConsentedAt:
      ("guardianConsentedAt" in facts ? facts.guardianConsentedAt : consentedAt) ?? null,
  });
  const isNews =
    awaited !== undefined && awaited !== (before && awaitedGuardian(ctx, form, before));
  return [
    isReplaced && former !== undefined && voidGuardianLinksStep(ctx, id, former),
    isNews && before?.submittedAt != null && throttleNamingStep(ctx),
    isNews && askGuardianInTurnStep(ctx, { id, email: write.email }, awaited),
  ];
}

/**
 * Validates a write and gives the steps that make it, history and mail included. The account must
 * exist by the time that they run. It checks no deadline or lock.
 */
export function planWrite(ctx: EventContext, write: Write, edit = readEdit(ctx, write)): WritePlan {
  if (!write.before && isByHolder(ctx, write)) requireNotWithheld(ctx, write.form.kind);
  requireValid(ctx, write, edit);
  const { before, notify = false } = write;
  const id = before?.id ?? newId(ctx.now);
  const steps = [
    formsUnchangedStep(ctx.event),
    stillAsReadStep(ctx, write, edit),
    write.first,
    before ? updateStep(ctx, before, write, edit) : insertStep(ctx, id, write, edit),
    write.submit && submitStep(ctx, { id, before, notify }),
    updateGuardianStep(ctx, id, write, edit),
  ];
  return { id, steps, before };
}

/** One round trip, which also reads the registration back. */
export async function commitWrite(
  ctx: EventContext,
  { id, steps, before }: WritePlan,
): Promise<Written> {
  const [, [row]] = await ctx.db.batch([steps, selectRegistrants(ctx, eq(registrations.id, id))]);
  const registrant = found(row, registrationRefusals.registration_not_found);
  if (!before) return { registrant, outcome: "created" };
  return { registrant, outcome: registrant.version === before.version ? "unchanged" : "changed" };
}

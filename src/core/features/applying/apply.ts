import { isAlwaysEditable, isOptionalConsent } from "../../../shared/editing.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize, requireAccount } from "../../kernel/rights/authorize.ts";
import { self } from "../../kernel/rights/grants.ts";
import { mayMailOwnAddressStep } from "../../kernel/throttle/mail.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { type Answers, type Form, HACKER, type Question } from "../../model/forms/definition.ts";
import { chooseForm, formByKey } from "../../model/forms/rights.ts";
import { checkChanges } from "../../model/forms/validate.ts";
import { consentKeys } from "../../model/registrations/consents.ts";
import {
  type Edit,
  type EditInput,
  type FileChanges,
  readEdit,
} from "../../model/registrations/edit.ts";
import { findOwn } from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { requireOpenApplications } from "../../model/registrations/status.ts";
import type { Registration } from "../../model/registrations/tables.ts";
import { requireSeenVersion } from "../../model/registrations/version.ts";
import {
  commitWrite,
  planWrite,
  type Write,
  type WritePlan,
  type Written,
} from "../../model/registrations/write.ts";
import { applyingRefusals } from "./refusals.ts";
import { applyingSettings } from "./settings.ts";

/** Which of the caller's registrations is meant. With neither, the hacker's. */
export interface FormChoice {
  /** A draft moves to this form. A submitted registration keeps its own. */
  form?: string | undefined;
  kind?: string | undefined;
}

export type Application = FormChoice & EditInput;

export function ownTarget(
  ctx: EventContext,
  choice: FormChoice,
): { before: Registration | undefined; form: Form } {
  const named = ctx.event.forms.find(({ key }) => key === choice.form);
  const before = findOwn(ctx, choice.kind ?? named?.kind ?? HACKER);
  const keepsForm =
    before &&
    ([undefined, before.form].includes(choice.form) || (named && before.submittedAt !== null));
  const form = keepsForm
    ? formByKey(ctx.event, before.form)
    : chooseForm(ctx.event, "applicant", choice);
  return { before, form };
}

/** What the profile can answer. A consent is never given on someone's behalf. */
function prefill(form: Form, profile: Answers): EditInput["answers"] {
  const { changes } = checkChanges(form, profile, { writer: "applicant", stage: "application" });
  const consents = consentKeys([form]);
  return Object.fromEntries(Object.entries(changes).filter(([key]) => !consents.includes(key)));
}

/** The fields of a write that only an open application may change. A waiver is taken at any time. */
function guardedFields({ form, files = {} }: Write, { changes, extras }: Edit): string[] {
  const isTakenBack = (question: Question): boolean =>
    isOptionalConsent(question) && !changes[question.key];
  const fixed = form.questions.filter(
    (question) => question.key in changes && !isAlwaysEditable(question) && !isTakenBack(question),
  );
  return [
    ...fixed.map(({ key }) => `answers.${key}`),
    ...(extras ? ["extras"] : []),
    ...("resume" in files ? ["files.resume"] : []),
  ];
}

function requireEditable(ctx: EventContext, write: Write, edit: Edit): void {
  const { before, form, submit } = write;
  const isSubmitted = before !== undefined && before.submittedAt !== null;
  if (submit && isSubmitted && before.withdrawnAt === null)
    throw registrationRefusals.already_submitted();

  const guarded = guardedFields(write, edit);
  if (isSubmitted && form.lockOnSubmit && guarded.length > 0) {
    const message = "This cannot be changed after submission.";
    const errors = guarded.map((field) => ({ field, code: "locked", message }));
    throw applyingRefusals.registration_locked({ errors });
  }
  if (submit || !isSubmitted || guarded.length > 0) requireOpenApplications(ctx, before);
}

/** Validates a write to the caller's own registration, and changes nothing. */
export function planOwn(
  ctx: EventContext,
  application: Application,
  { submit, files }: { submit?: boolean; files?: FileChanges } = {},
): WritePlan {
  authorize(ctx, self("registrations:write"));
  const { email, emailVerifiedAt, profile } = requireAccount(ctx);
  const { before, form } = ownTarget(ctx, application);
  const { extras, version } = application;
  requireSeenVersion(ctx, before, "applicant", version);
  const answers = { ...(!before && prefill(form, profile)), ...application.answers };
  const write: Write = {
    before,
    email,
    form,
    writer: "applicant",
    answers,
    extras,
    version,
    files,
    submit,
    notify: true,
  };
  const edit = readEdit(ctx, write);
  requireEditable(ctx, write, edit);
  if (submit && applyingSettings.of(ctx.event).requireVerifiedEmail && emailVerifiedAt === null) {
    throw applyingRefusals.email_not_verified();
  }
  // Withdrawing and submitting again sends mail each time.
  const first = submit && before?.withdrawnAt != null && mayMailOwnAddressStep(ctx);
  return planWrite(ctx, { ...write, first }, edit);
}

/** Saves a draft, which the first save makes; or edits a submission, as far as its form allows. */
export function saveOwn(ctx: EventContext, application: Application): Promise<Written> {
  return retryingRaces(ctx, (fresh) => commitWrite(fresh, planOwn(fresh, application)));
}

/** Saves and submits, both or neither. Someone who withdrew may submit again. */
export function submitOwn(ctx: EventContext, application: Application): Promise<Written> {
  return retryingRaces(ctx, (fresh) =>
    commitWrite(fresh, planOwn(fresh, application, { submit: true })),
  );
}

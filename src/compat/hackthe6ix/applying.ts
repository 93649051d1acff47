import * as z from "zod";
import { admissionRefusals } from "../../core/features/admissions/refusals.ts";
import { answerOffer } from "../../core/features/admissions/rsvp.ts";
import { ownTarget, saveOwn, submitOwn } from "../../core/features/applying/apply.ts";
import { MAX_PDF_BYTES } from "../../core/features/files/pdf.ts";
import { fileRefusals } from "../../core/features/files/refusals.ts";
import { uploadFile } from "../../core/features/files/upload.ts";
import { listSchools } from "../../core/features/schools/search.ts";
import { ownPerson } from "../../core/for-compat/hackthe6ix/people.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { parseInput, type Refusal } from "../../core/kernel/refusals.ts";
import { can } from "../../core/kernel/rights/authorize.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { type Form, HACKER } from "../../core/model/forms/definition.ts";
import { formByKey } from "../../core/model/forms/rights.ts";
import { findOwn } from "../../core/model/registrations/lookup.ts";
import { registrationRefusals } from "../../core/model/registrations/refusals.ts";
import { deadlinesFor, requireOpenApplications } from "../../core/model/registrations/status.ts";
import { type Fields, isRecord } from "../framework/fields.ts";
import {
  askedAt,
  enumsOf,
  formsFor,
  ownForms,
  pathOfKey,
  requireForm,
  showAnswer,
  takeAnswer,
} from "./application.ts";
import { asBoolean } from "./casts.ts";
import { leavesOf, toDocument } from "./documents.ts";
import { ownCode } from "./door.ts";
import { denied, rewording, Worded, writeDenied } from "./errors.ts";
import { ALL_SETTINGS, PUBLIC_SETTINGS } from "./objects/settings.ts";
import { type ActionCall, action, type Route, SUCCESS } from "./route.ts";
import { readPart } from "./uploads.ts";
import { userProperties } from "./users/properties.ts";

/** A draft moves to the form that knows all that was sent, so the 2023 and 2024 sites can share an event. */
function formKnowing(ctx: EventContext, paths: readonly string[]): Form {
  const forms = formsFor(ctx);
  const knowsAll = (form: Form): boolean =>
    paths.every((path) => askedAt(form, "application").some(({ key }) => pathOfKey(key) === path));
  return requireForm(forms.find(knowsAll) ?? forms[0]);
}

/** What was sent, less the answers that are only being sent back as the profile showed them. */
function newAnswers(ctx: EventContext, application: Fields): [string, unknown][] {
  const view = ownPerson(ctx).registration;
  const asked = view ? askedAt(formByKey(ctx.event, view.form), "application") : [];
  const shown = new Map(
    asked.map((question) => [
      pathOfKey(question.key),
      showAnswer(question, view?.answers[question.key]),
    ]),
  );
  return leavesOf(application).filter(
    ([path, value]) => value === undefined || shown.get(path) !== value,
  );
}

function submissionDenied(form: Form, refusal: Refusal): Worded {
  const faults = refusal.errors.map(({ field }) => {
    if (field === "files.resume") return ["/resumeFileName", "Resume"];
    const key = field.replace(/^\w+\./, "");
    const label = form.questions.find((question) => question.key === key)?.label ?? key;
    return [`/${pathOfKey(key).replaceAll(".", "/")}`, label];
  });
  return new Worded(refusal, [403, "Submission Denied"], faults);
}

/** The original locks all of an application, where a form may leave some answers open. */
function requireUnlocked(ctx: EventContext): void {
  const own = findOwn(ctx, HACKER);
  const isLocked = own?.submittedAt != null && formByKey(ctx.event, own.form).lockOnSubmit;
  if (isLocked) throw registrationRefusals.already_submitted();
  requireOpenApplications(ctx, own);
}

const updateSchema = z.object({
  submit: asBoolean.nullish(),
  application: z.custom<Fields>(isRecord, "Must be an object."),
});

async function updateApplication({ ctx, input }: ActionCall): Promise<string> {
  const { submit, application } = parseInput(updateSchema, input);
  requireUnlocked(ctx);
  const given = newAnswers(ctx, application);
  const { form } = ownTarget(ctx, {
    form: formKnowing(
      ctx,
      given.map(([path]) => path),
    ).key,
  });
  const questions = askedAt(form, "application");
  const answers = given.map(([path, value]) => {
    const question = questions.find(({ key }) => pathOfKey(key) === path);
    if (!question) throw writeDenied(path, "The form has no such question.");
    return [question.key, takeAnswer(question, value)];
  });
  await rewording(
    () =>
      (submit ? submitOwn : saveOwn)(ctx, { form: form.key, answers: Object.fromEntries(answers) }),
    (refusal) =>
      refusal.code === "invalid_input" &&
      (submit ? submissionDenied(form, refusal) : denied("Write", refusal)),
  );
  return SUCCESS;
}

async function updateResume({ ctx, exchange }: ActionCall): Promise<string> {
  const upload = await rewording(
    () => readPart(exchange, "resume", MAX_PDF_BYTES),
    ({ code }) => code === "body_too_large" && fileRefusals.file_too_large(),
  );
  requireUnlocked(ctx);
  await uploadFile(ctx, { file: "resume", form: requireForm(formsFor(ctx)[0]).key }, upload);
  return SUCCESS;
}

const rsvpSchema = z.object({
  attending: asBoolean,
  form: z.record(z.string(), z.unknown()).nullish(),
});

async function rsvp({ ctx, input }: ActionCall): Promise<string> {
  const { attending, form } = parseInput(rsvpSchema, input.rsvp ?? input);
  const own = findOwn(ctx, HACKER);
  if (ctx.now > (deadlinesFor(ctx.event, own).rsvpDeadlineAt ?? Infinity))
    throw admissionRefusals.rsvp_closed();
  // Someone who applied through another form is still shown this API's RSVP questions.
  const isAskedOf = (asker: Form, key: string): boolean =>
    askedAt(asker, "rsvp").some((question) => question.key === key);
  const isForOthers = (key: string): boolean =>
    own !== undefined &&
    !isAskedOf(formByKey(ctx.event, own.form), key) &&
    ownForms(ctx.event).some((other) => isAskedOf(other, key));
  const answers = Object.fromEntries(
    Object.entries(form ?? {}).filter(([key]) => !isForOthers(key)),
  );
  await rewording(
    () => answerOffer(ctx, { attending, answers, kind: HACKER }),
    (refusal) => refusal.code === "invalid_input" && denied("Write", refusal),
  );
  return SUCCESS;
}

function profile({ ctx }: ActionCall): Fields {
  const person = ownPerson(ctx);
  const hasPlace = ["confirmed", "checkedIn"].includes(person.registration?.status ?? "");
  const checkInQR = hasPlace && can(ctx, self("tickets:read")) ? ownCode(ctx) : undefined;
  return { ...toDocument(userProperties(ctx, false), person), checkInQR };
}

export const APPLYING_ROUTES: Route[] = [
  action("GET", "profile", [self("registrations:read")], profile),
  action("POST", "updateapp", [self("registrations:write")], updateApplication),
  action("PUT", "updateresume", [self("registrations:write")], updateResume),
  action("POST", "rsvp", [self("rsvp:write")], rsvp),
  action("GET", "applicationSettings", "signed-in", ({ ctx }) => [
    toDocument(can(ctx, all("events:read")) ? ALL_SETTINGS : PUBLIC_SETTINGS, ctx.event),
  ]),
  action("GET", "applicationEnums", "signed-in", async ({ ctx }) => {
    const forms = formsFor(ctx);
    requireForm(forms[0]);
    return { school: await listSchools(ctx), ...enumsOf(forms) };
  }),
];

import { mailboxOf } from "../../../platform/text.ts";
import { type FieldError, invalidFields } from "../../kernel/refusals.ts";
import { isAskedOf } from "../forms/asked.ts";
import { type Answers, type FileKind, type Form, fileKindSchema } from "../forms/definition.ts";
import type { Occasion } from "../forms/minors.ts";
import {
  checkChanges,
  checkComplete,
  type Stage,
  type Writer,
  withChanges,
} from "../forms/validate.ts";
import { Fault, readAnswer } from "../forms/values.ts";
import type { AnswerChanges } from "./answers-sql.ts";
import { overruledNos, type SourceChanges, sourcesOf } from "./consents.ts";
import { MAX_ANSWERS_BYTES, MAX_EXTRAS_BYTES, oversize } from "./sizes.ts";
import type { Registration, StoredFile } from "./tables.ts";

/** A null removes the file. */
export type FileChanges = Partial<Record<FileKind, StoredFile | null>>;

/** What a caller sends. Both are merged key by key, and a null removes a key. */
export interface EditInput {
  answers?: Readonly<Record<string, unknown>> | undefined;
  extras?: Readonly<Record<string, unknown>> | undefined;
  /** The version that the caller saw, if they named one. */
  version?: number | undefined;
}

export interface Attempt extends EditInput {
  /** Nothing where the registration is new. */
  before: Registration | undefined;
  email: string;
  form: Form;
  writer: Writer;
  /** A member of staff is editing their own registration, so its consents are theirs to give. */
  isOwn?: boolean | undefined;
  files?: FileChanges | undefined;
  submit?: boolean | undefined;
  /** Submits without the submit rules, for someone who is standing at the door. */
  incomplete?: boolean | undefined;
}

export interface Edit {
  /** The answers that differ from the stored ones. */
  changes: AnswerChanges;
  /** All answers once the changes are made. */
  answers: Answers;
  /** All extras, if any of them differs. */
  extras: Record<string, unknown> | undefined;
  /** The changes to the record of who answered each consent. */
  sources: SourceChanges;
  /** The input's faults. */
  errors: FieldError[];
}

export const isSame = (a: unknown, b: unknown): boolean =>
  JSON.stringify(a ?? null) === JSON.stringify(b ?? null);

// These answers trigger rules, so they are dropped once the applicant's form no longer shows them.
// A No stays, so that moving a draft there and back cannot clear the way for someone else's Yes.
const CONSEQUENTIAL = ["age", "dateOfBirth", "guardianEmail", "shareWithSponsors"];

/** A draft that moves keeps what the new form does not ask, in case that it moves back. */
function leftBehind(form: Form, answers: Answers): AnswerChanges {
  const unfit = Object.entries(answers).filter(([key, answer]) => {
    const question = form.questions.find((candidate) => candidate.key === key);
    if (!question) return CONSEQUENTIAL.includes(key) && answer !== false;
    const read = readAnswer(question, answer);
    return read instanceof Fault || !isSame(read, answer);
  });
  return Object.fromEntries(unfit.map(([key]) => [key, null]));
}

/** What an applicant typed and can no longer see is not part of what they submit. */
function noLongerAsked(
  occasion: Occasion,
  { form, writer }: Attempt,
  answers: Answers,
): AnswerChanges {
  const unasked = form.questions.filter(
    (question) =>
      writer === "applicant" &&
      question.stage === "application" &&
      question.write.includes(writer) &&
      !isAskedOf(occasion, form, question, answers),
  );
  return Object.fromEntries(unasked.map(({ key }) => [key, null]));
}

function mergeExtras({ before, extras = {} }: Attempt): Edit["extras"] {
  const stored = before?.extras ?? {};
  const merged = Object.fromEntries(
    Object.entries({ ...stored, ...extras }).filter(([, value]) => value !== null),
  );
  return isSame(merged, stored) ? undefined : merged;
}

/** Whether mail to `guardianEmail` would reach the applicant. */
export function isOwnGuardian(email: string, guardianEmail: unknown): boolean {
  return typeof guardianEmail === "string" && mailboxOf(guardianEmail) === mailboxOf(email);
}

const OWN_GUARDIAN: FieldError = {
  field: "answers.guardianEmail",
  code: "invalid",
  message: "The guardian's address must differ from the applicant's.",
};

/**
 * The answers that staff or a file entered and that the applicant now makes their own: a No that
 * they repeat, and a Yes that they submit. Any other repeat may be only a client's echo.
 */
function adopted({ before, form, answers = {}, submit }: Attempt): AnswerChanges {
  const repeated: AnswerChanges = {};
  for (const { key, write } of form.questions) {
    const stored = before?.consentSources[key] && before.answers[key];
    const isRepeated = typeof stored === "boolean" && answers[key] === stored;
    if (isRepeated && write.includes("applicant") && (submit || !stored)) repeated[key] = stored;
  }
  return repeated;
}

/** Works out what an attempt would change. It throws nothing and checks no deadline or lock. */
export function readEdit(occasion: Occasion, attempt: Attempt): Edit {
  const { before, form, writer } = attempt;
  const stored = before?.answers ?? {};
  const dropped = before && before.form !== form.key ? leftBehind(form, stored) : {};
  const kept = withChanges(stored, dropped);

  // Clients send back all that they were given, what they may not change included.
  const isEcho = ([key, value]: [string, unknown]): boolean =>
    form.questions.some((question) => question.key === key && question.read.includes(writer)) &&
    isSame(value, kept[key]);
  const given = Object.entries(attempt.answers ?? {}).filter((pair) => !isEcho(pair));
  // Someone who is coming may also correct what they answered with their RSVP.
  const stage = writer === "applicant" && before?.rsvp !== "yes" ? "application" : undefined;
  const checked = checkChanges(form, Object.fromEntries(given), { writer, stage, held: kept });
  const unasked =
    attempt.submit && noLongerAsked(occasion, attempt, withChanges(kept, checked.changes));

  const changes = Object.fromEntries(
    Object.entries({ ...dropped, ...unasked, ...checked.changes }).filter(
      ([key, answer]) => !isSame(answer, stored[key]),
    ),
  );
  const answers = withChanges(stored, changes);
  const extras = mergeExtras(attempt);
  const guardian = attempt.submit ? answers.guardianEmail : changes.guardianEmail;
  const isGiver = writer === "applicant" || attempt.isOwn;
  const sources = isGiver
    ? sourcesOf(form, before, { ...adopted(attempt), ...changes }, "applicant")
    : sourcesOf(form, before, changes, "staff");
  const errors = [
    ...checked.errors,
    ...(before && !isGiver ? overruledNos(form, before, changes) : []),
    ...(isOwnGuardian(attempt.email, guardian) ? [OWN_GUARDIAN] : []),
    ...oversize("answers", answers, MAX_ANSWERS_BYTES),
    ...oversize("extras", extras ?? {}, MAX_EXTRAS_BYTES),
  ];
  return { changes, answers, extras, sources, errors };
}

/**
 * The submit rules that the answers break. After submission, only the errors that this edit
 * introduced.
 */
function gaps(occasion: Occasion, attempt: Attempt, { answers, changes }: Edit): FieldError[] {
  const { before, form, writer, submit } = attempt;
  // Staff cannot be asked for a file before there is a registration to put it in.
  const files = writer === "staff" ? undefined : { ...before?.files, ...attempt.files };
  const isComing = writer === "applicant" && before?.rsvp === "yes" && !submit;
  const stages: Stage[] = isComing ? ["application", "rsvp"] : ["application"];
  const check = (edit: { answers: Answers; files: typeof files }): FieldError[] =>
    stages.flatMap((stage) => checkComplete(occasion, form, edit, { writer, stage }));
  if (submit) return attempt.incomplete ? [] : check({ answers, files });
  if (!before || before.submittedAt === null) return [];

  const touched = Object.keys(changes).map((key) => `answers.${key}`);
  const existing = check({ answers: before.answers, files: files && before.files })
    .map(({ field }) => field)
    .filter((field) => !touched.includes(field));
  return check({ answers, files }).filter(({ field }) => !existing.includes(field));
}

/** Refuses the edit with every failing field at once, each named once. */
export function requireValid(occasion: Occasion, attempt: Attempt, edit: Edit): void {
  const named = new Set(edit.errors.map(({ field }) => field));
  const unwanted = fileKindSchema.options
    .filter((kind) => attempt.files?.[kind] && attempt.form.files[kind] === "none")
    .map((kind) => ({
      field: `files.${kind}`,
      code: "unknown_field",
      message: `The form takes no ${kind}.`,
    }));
  const errors = [
    ...edit.errors,
    ...unwanted,
    ...gaps(occasion, attempt, edit).filter(({ field }) => !named.has(field)),
  ];
  if (errors.length > 0) throw invalidFields(errors);
}

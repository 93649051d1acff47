import { isAsked } from "../../../shared/conditions.ts";
import { type FieldError, invalidFields } from "../../kernel/refusals.ts";
import type { AnswerChanges } from "../registrations/answers-sql.ts";
import {
  type Answer,
  type Answers,
  type Form,
  fileKindSchema,
  type Question,
} from "./definition.ts";
import { GUARDIAN_KEYS, isMinor, type Occasion } from "./minors.ts";
import { brokenRule, UNANSWERED } from "./rules.ts";
import { Fault, readAnswer } from "./values.ts";

export type Writer = Question["write"][number];

export type Stage = Question["stage"];

export interface Writing {
  writer: Writer;
  /** Only the questions of this stage may be answered. Without it, those of any stage. */
  stage?: Stage | undefined;
  /** What errors put before a question's key. The default is `answers.`. */
  prefix?: string | undefined;
  /** The stored answers. Each may be sent again, whatever the form or its reading now refuses. */
  held?: Answers | undefined;
}

function errorAt(field: string, { code, message }: Fault): FieldError {
  return { field, code, message };
}

function barrier(question: Question | undefined, { writer, stage }: Writing): Fault | undefined {
  // A question that the writer may neither read nor write is not theirs to know of.
  if (!question || ![...question.read, ...question.write].includes(writer)) {
    return new Fault("unknown_field", "The form has no such question.");
  }
  if (!question.write.includes(writer)) return new Fault("read_only", "You may not change this.");
  if (stage === undefined || question.stage === stage) return undefined;
  const when = question.stage === "rsvp" ? "with the RSVP" : "in the application";
  return new Fault("wrong_stage", `This is asked ${when}.`);
}

/**
 * Checks changes to answers against the form's types, rights and save rules. `changes` holds the
 * good ones as they are stored, with null for a blank; `errors` names each of the others.
 */
export function checkChanges(
  form: Form,
  given: Readonly<Record<string, unknown>>,
  writing: Writing,
): { changes: AnswerChanges; errors: FieldError[] } {
  const changes: AnswerChanges = {};
  const errors: FieldError[] = [];
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const question = form.questions.find((candidate) => candidate.key === key);
    const held = writing.held?.[key];
    const isHeld = typeof held === "string" && value === held;
    const answer =
      barrier(question, writing) ?? (isHeld ? held : savable(question as Question, value, held));
    if (answer instanceof Fault) errors.push(errorAt((writing.prefix ?? "answers.") + key, answer));
    else changes[key] = answer;
  }
  return { changes, errors };
}

function alsoOffering(question: Question, held: Answer | undefined): Question {
  if (!question.choices || held === undefined) return question;
  return {
    ...question,
    choices: [...new Set([...question.choices, ...[held].flat().map(String)])],
  };
}

function savable(
  question: Question,
  value: unknown,
  held: Answer | undefined,
): ReturnType<typeof readAnswer> {
  const answer = readAnswer(alsoOffering(question, held), value);
  if (answer instanceof Fault) return answer;
  return brokenRule(question, "save", answer ?? undefined) ?? answer;
}

/** Whether a stored answer meets the question's type and limits. */
export function fitsQuestion(question: Question, answer: Answer): boolean {
  const saved = savable(question, answer, answer);
  return !(saved instanceof Fault) && !brokenRule(question, "submit", answer);
}

/** `checkChanges`, for a caller who takes all of the changes or none. */
export function validChanges(
  form: Form,
  given: Readonly<Record<string, unknown>>,
  writing: Writing,
): AnswerChanges {
  const { changes, errors } = checkChanges(form, given, writing);
  if (errors.length > 0) throw invalidFields(errors);
  return changes;
}

/** The answers as `mergedAnswers(changes)` will leave them. */
export function withChanges(answers: Answers, changes: AnswerChanges): Answers {
  const merged = Object.entries({ ...answers, ...changes });
  return Object.fromEntries(merged.filter(([, answer]) => answer !== null)) as Answers;
}

interface FilledForm {
  answers: Answers;
  /** By kind. Leave it out where files are not to be asked for. */
  files?: Readonly<Record<string, unknown>> | undefined;
}

/**
 * Everything that keeps an entry from being complete at a stage: each submit rule, the guardian of
 * a minor, and required files. Nobody is asked for what they may not write.
 */
export function checkComplete(
  occasion: Occasion,
  form: Form,
  { answers, files }: FilledForm,
  { writer, stage = "application", prefix = "answers." }: Writing,
): FieldError[] {
  const needsGuardian = !form.guardianOptional && isMinor(occasion, form, answers);
  const faultOf = (question: Question): Fault | undefined => {
    const answer = answers[question.key];
    if (needsGuardian && answer === undefined && GUARDIAN_KEYS.includes(question.key)) {
      return new Fault("required", `Anyone under ${form.adultAge} must give a guardian.`);
    }
    if (!isAsked(question, form.questions, answers)) return undefined;
    // The form may have changed since the answer was saved.
    const saved = savable(question, answer ?? null, answer);
    return saved instanceof Fault ? saved : brokenRule(question, "submit", answer);
  };

  const errors = form.questions
    .filter((question) => question.stage === stage && question.write.includes(writer))
    .flatMap((question) => {
      const fault = faultOf(question);
      return fault ? [errorAt(prefix + question.key, fault)] : [];
    });
  if (!files || stage !== "application") return errors;
  const missing = fileKindSchema.options.filter(
    (kind) => form.files[kind] === "required" && !files[kind],
  );
  return [...errors, ...missing.map((kind) => errorAt(`files.${kind}`, UNANSWERED))];
}

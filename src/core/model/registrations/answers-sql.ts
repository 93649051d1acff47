import { not, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow, jsonPatch } from "../../../platform/sql.ts";
import { fold } from "../../../platform/text.ts";
import { invalidFields } from "../../kernel/refusals.ts";
import { answerSql } from "../forms/answer-sql.ts";
import type { Answer, Answers } from "../forms/definition.ts";
import { canonicalSchool } from "./canonical-school.ts";
import { MAX_ANSWERS_BYTES, tooManyBytes } from "./sizes.ts";
import { registrations } from "./tables.ts";

/** A null removes the answer. */
export type AnswerChanges = Record<string, Answer | null>;

/** Whether the stored answers of the row in scope leave room for this many bytes more. */
export function answersHaveRoom(bytes = 0): SQL {
  return sql`octet_length(${registrations.answers}) <= ${MAX_ANSWERS_BYTES - bytes}`;
}

/** Follows a merge that was made in SQL alone, where nothing has measured the result. */
export function answersMustFitStep(touched: SQL): Step {
  return guard(
    not(anyRow(registrations, touched, not(answersHaveRoom()))),
    invalidFields([tooManyBytes("answers", MAX_ANSWERS_BYTES)]),
  );
}

function foldAnswer(answer: Answer | null): string | null {
  if (Array.isArray(answer)) return answer.map(fold).join("\n");
  return typeof answer === "string" ? fold(answer) : null;
}

/** What changes to `answers` mean for `foldedAnswers`. */
export function foldedChanges(changes: AnswerChanges): Record<string, string | null> {
  return Object.fromEntries(
    Object.entries(changes).map(([key, answer]) => [key, foldAnswer(answer)]),
  );
}

/** The columns that hold a new registration's answers. */
export function storedAnswers(answers: Answers): {
  answers: Answers;
  foldedAnswers: Record<string, string>;
} {
  const foldedAnswers: Record<string, string> = {};
  for (const [key, answer] of Object.entries(answers)) {
    const folded = foldAnswer(answer);
    if (folded !== null) foldedAnswers[key] = folded;
  }
  return { answers, foldedAnswers };
}

interface AnswerColumns {
  answers: SQL;
  foldedAnswers: SQL;
}

function patched(
  base: AnswerColumns,
  changes: AnswerChanges,
  eventId: string | SQL,
): AnswerColumns {
  const answers = jsonPatch(base.answers, changes);
  const foldedAnswers = jsonPatch(base.foldedAnswers, foldedChanges(changes));
  if (typeof changes.school !== "string") return { answers, foldedAnswers };
  const school = canonicalSchool(eventId, changes.school);
  return {
    answers: sql`json_set(${answers}, '$.school', ${school.name})`,
    foldedAnswers: sql`json_set(${foldedAnswers}, '$.school', ${school.folded})`,
  };
}

/** `storedAnswers`, with the school under its canonical name. */
export function firstAnswers(eventId: string, answers: Answers): AnswerColumns {
  return patched({ answers: sql`'{}'`, foldedAnswers: sql`'{}'` }, answers, eventId);
}

/**
 * The `set` that merges changes into the stored answers, so that parallel saves all land. The
 * school gets its canonical name, and a consent does not pass to another guardian.
 */
export function mergedAnswers(
  changes: AnswerChanges,
): AnswerColumns & { guardianConsentedAt?: SQL } {
  const { answers, foldedAnswers, eventId, guardianConsentedAt } = registrations;
  const stored = { answers: sql`${answers}`, foldedAnswers: sql`${foldedAnswers}` };
  const merged = patched(stored, changes, sql`${eventId}`);
  const { guardianEmail: email, guardianName: name } = changes;
  if (email === undefined && name === undefined) return merged;
  const isSameGuardian = allOf(
    email === undefined ? undefined : sql`${answerSql("guardianEmail")} is ${email}`,
    name === undefined
      ? undefined
      : sql`coalesce(${answerSql("guardianName")}, ${name}) is ${name}`,
  );
  return {
    ...merged,
    guardianConsentedAt: sql`iif(${isSameGuardian}, ${guardianConsentedAt}, null)`,
  };
}

/** Whether `mergedAnswers` would end a guardian's consent. Filling in a missing name does not. */
export function namesAnotherGuardian(stored: Answers, changes: AnswerChanges): boolean {
  return "guardianEmail" in changes || ("guardianName" in changes && "guardianName" in stored);
}

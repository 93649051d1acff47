import { type SQL, sql } from "drizzle-orm";
import { jsonPatch } from "../../platform/sql.ts";
import { fold } from "../../platform/text.ts";
import { type Answer, type Answers, fieldKey } from "../forms/definition.ts";
import { registrations } from "./tables.ts";

/** A null removes the answer. */
export type AnswerChanges = Record<string, Answer | null>;

/** The JSON path of an answer as a literal, which spends none of a statement's 100 parameters. */
export function answerPath(key: string): SQL {
  return sql.raw(`'$.${fieldKey.parse(key)}'`);
}

/** One answer of the row of `registrations` in scope. Booleans are 1 and 0; lists are JSON text. */
export function answerSql(key: string): SQL<string | number | null> {
  return sql`json_extract(${registrations.answers}, ${answerPath(key)})`;
}

function foldAnswer(answer: Answer | null): string | null {
  if (Array.isArray(answer)) return answer.map(fold).join("\n");
  return typeof answer === "string" ? fold(answer) : null;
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

/** The `set` that merges changes into the stored answers, so that parallel saves all land. */
export function mergedAnswers(changes: AnswerChanges): { answers: SQL; foldedAnswers: SQL } {
  const folded = Object.entries(changes).map(([key, answer]) => [key, foldAnswer(answer)]);
  return {
    answers: jsonPatch(registrations.answers, changes),
    foldedAnswers: jsonPatch(registrations.foldedAnswers, Object.fromEntries(folded)),
  };
}

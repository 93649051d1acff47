// An answer stays stored when its question stops being asked, so that a slip can be corrected.
// Whatever shows, counts, searches or exports answers reads them through this file.
import { or, type SQL, sql } from "drizzle-orm";
import { conditionHolds, isAsked } from "../../../shared/conditions.ts";
import { registrations } from "../registrations/tables.ts";
import { conditionSql } from "./conditions.ts";
import type { Answers, Audience, Form, Question } from "./definition.ts";
import { GUARDIAN_KEYS, isMinor, minorSql, type Occasion } from "./minors.ts";
import { answersTo, readableQuestions } from "./rights.ts";

export type FormsOccasion = Occasion & { event: { forms: readonly Form[] } };

/** A minor is asked for a guardian whatever the question's own condition says. */
export function isAskedOf(
  occasion: Occasion,
  form: Form,
  question: Question,
  answers: Answers,
): boolean {
  if (isAsked(question, form.questions, answers)) return true;
  return GUARDIAN_KEYS.includes(question.key) && isMinor(occasion, form, answers);
}

/** The answers that the audience may read, less those to questions that are no longer asked. */
export function shownAnswers(
  occasion: Occasion,
  form: Form,
  audience: Audience,
  answers: Answers,
): Answers {
  const asked = readableQuestions(form, audience).filter((question) =>
    isAskedOf(occasion, form, question, answers),
  );
  return answersTo(asked, answers);
}

/** `isAsked` in SQL. One flat `case` walks up the conditions, since D1 limits how deep SQL nests. */
function conditionsSql(form: Form, question: Question): SQL {
  const branches: SQL[] = [];
  let ifAsked = true;
  for (let { askIf } = question; askIf; ) {
    const { question: key } = askIf;
    const subject = form.questions.find((candidate) => candidate.key === key);
    const holds = conditionSql(askIf, subject);
    // A condition that a blank meets is also met when its subject is not asked.
    if (conditionHolds(askIf, {})) {
      branches.push(sql`when ${holds} then ${Number(ifAsked)}`);
      ifAsked = !ifAsked;
    } else {
      branches.push(sql`when not ${holds} then ${Number(!ifAsked)}`);
    }
    askIf = subject?.askIf;
  }
  return sql`(case ${sql.join(branches, sql` `)} else ${Number(ifAsked)} end)`;
}

/** `isAskedOf` for a row of `registrations` that is on this form. It spends no parameter. */
export function isAskedSql({ event, now }: Occasion, form: Form, question: Question): SQL {
  if (!question.askIf) return sql`1`;
  const ofMinor = GUARDIAN_KEYS.includes(question.key)
    ? minorSql({ now, event: { ...event, forms: [form] } })
    : undefined;
  return sql`${or(conditionsSql(form, question), ofMinor)}`.inlineParams();
}

/** False where the own form of the row in scope withholds this question. Nothing if none can. */
export function isKeyAskedSql(occasion: FormsOccasion, key: string): SQL | undefined {
  const cases = occasion.event.forms.flatMap((form) => {
    const question = form.questions.find((candidate) => candidate.key === key);
    if (!question?.askIf) return [];
    return sql`when ${form.key} then ${isAskedSql(occasion, form, question)}`;
  });
  if (cases.length === 0) return undefined;
  return sql`(case ${registrations.form} ${sql.join(cases, sql` `)} else 1 end)`.inlineParams();
}

/** `isKeyAskedSql` for a key that differs from row to row. */
export function isAnswerAskedSql(occasion: FormsOccasion, key: SQL): SQL | undefined {
  const cases = occasion.event.forms.flatMap((form) => {
    const alike = Map.groupBy(
      form.questions.filter(({ askIf }) => askIf),
      (question) => JSON.stringify([question.askIf, GUARDIAN_KEYS.includes(question.key)]),
    );
    return [...alike.values()].flatMap(([first, ...rest]) => {
      if (!first) return [];
      const keys = [first, ...rest].map((question) => question.key);
      return sql`when ${registrations.form} = ${form.key} and ${key} in ${keys}
        then ${isAskedSql(occasion, form, first)}`;
    });
  });
  if (cases.length === 0) return undefined;
  return sql`(case ${sql.join(cases, sql` `)} else 1 end)`.inlineParams();
}

import { type SQL, sql } from "drizzle-orm";
import { conditionHolds } from "../../../shared/conditions.ts";
import type { Event } from "../../model/events/event.ts";
import { conditionSql } from "../../model/forms/conditions.ts";
import {
  type Answers,
  type Form,
  HACKER,
  type RubricCategory,
} from "../../model/forms/definition.ts";
import { registrations } from "../../model/registrations/tables.ts";

/** The row of `registrations` in scope is a hacker's application that has been sent and stands. */
export const isApplication: SQL = sql`(${registrations.kind} = ${HACKER}
  and ${registrations.submittedAt} is not null
  and ${registrations.withdrawnAt} is null
  and ${registrations.deletedAt} is null)`.inlineParams();

export function applicableCategories(form: Form, answers: Answers): RubricCategory[] {
  return form.rubric.filter(({ markIf }) => conditionHolds(markIf, answers));
}

/** `value` where the category applies to the row of `registrations` in scope, and otherwise 0. */
export function ifApplicable({ markIf }: RubricCategory, value: SQL): SQL {
  return markIf ? sql`iif(${conditionSql(markIf)}, ${value}, 0)` : value;
}

/**
 * An expression made from the rubric of the row's own form, or null where that has none. Its
 * values are written as literals, because a few rubrics would use up a statement's parameters.
 */
export function byRubric(
  { forms }: Pick<Event, "forms">,
  expression: (rubric: readonly RubricCategory[]) => SQL,
): SQL {
  const cases = forms
    .filter(({ rubric }) => rubric.length > 0)
    .map(({ key, rubric }) => sql`when ${key} then ${expression(rubric)}`);
  if (cases.length === 0) return sql`null`;
  return sql`(case ${registrations.form} ${sql.join(cases, sql` `)} end)`.inlineParams();
}

export function sumOf(terms: SQL[]): SQL {
  return sql`(${sql.join([sql`0`, ...terms], sql` + `)})`;
}

import { type SQL, sql } from "drizzle-orm";
import { listedValues } from "../../../shared/conditions.ts";
import { answerPath, answerSql } from "./answer-sql.ts";
import type { Condition, Question } from "./definition.ts";

function isListedSql(condition: Condition, subject: Question | undefined): SQL {
  const listed = sql`(select value from json_each(${JSON.stringify(listedValues(condition))}))`;
  if (subject && subject.type !== "choices") {
    return sql`ifnull(${answerSql(subject.key)} in ${listed}, 0)`;
  }
  return sql`exists (select 1 from json_each(registrations.answers, ${answerPath(condition.question)})
    as item where item.value in ${listed})`;
}

/**
 * `conditionHolds` for the row of `registrations` in scope. Never null. Given the question that the
 * condition looks at, the SQL is shorter and reads fewer rows.
 */
export function conditionSql(condition: Condition, subject?: Question): SQL {
  const answer = answerSql(condition.question);
  const isListed = isListedSql(condition, subject);
  const isNumber = sql`ifnull(json_type(registrations.answers, ${answerPath(condition.question)}), '')
    in ('integer', 'real')`;
  switch (condition.is) {
    case "answered":
      return sql`(${answer} is not null)`;
    case "oneOf":
      return isListed;
    case "noneOf":
      return sql`(not ${isListed})`;
    case "below":
      return sql`(${isNumber} and ${answer} < ${Number(condition.value)})`;
    case "atLeast":
      return sql`(${isNumber} and ${answer} >= ${Number(condition.value)})`;
  }
}

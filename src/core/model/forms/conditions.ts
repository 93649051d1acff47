import { type SQL, sql } from "drizzle-orm";
import { answerPath, answerSql } from "./answer-sql.ts";
import type { Answers, Condition } from "./definition.ts";

function listed({ value }: Condition): (string | number | boolean)[] {
  return value === undefined ? [] : [value].flat();
}

export function conditionHolds(condition: Condition | undefined, answers: Answers): boolean {
  if (!condition) return true;
  const answer = answers[condition.question];
  const isListed = [answer ?? []].flat().some((given) => listed(condition).includes(given));
  switch (condition.is) {
    case "answered":
      return answer !== undefined;
    case "oneOf":
      return isListed;
    case "noneOf":
      return !isListed;
    case "below":
      return typeof answer === "number" && answer < Number(condition.value);
    case "atLeast":
      return typeof answer === "number" && answer >= Number(condition.value);
  }
}

/** `conditionHolds` for the row of `registrations` in scope. Never null. */
export function conditionSql(condition: Condition): SQL {
  const answer = answerSql(condition.question);
  const isListed = sql`exists (
    select 1 from json_each(registrations.answers, ${`$.${condition.question}`}) as given
    where given.value in (select value from json_each(${JSON.stringify(listed(condition))})))`;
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

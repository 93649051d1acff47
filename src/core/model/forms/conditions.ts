import { type SQL, sql } from "drizzle-orm";
import { listedValues } from "../../../shared/conditions.ts";
import { answerPath, answerSql } from "./answer-sql.ts";
import type { Condition } from "./definition.ts";

/** `conditionHolds` for the row of `registrations` in scope. Never null. */
export function conditionSql(condition: Condition): SQL {
  const answer = answerSql(condition.question);
  const isListed = sql`exists (
    select 1 from json_each(registrations.answers, ${`$.${condition.question}`}) as given
    where given.value in (select value from json_each(${JSON.stringify(listedValues(condition))})))`;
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

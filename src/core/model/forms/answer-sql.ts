import { type SQL, sql } from "drizzle-orm";
import { registrations } from "../registrations/tables.ts";
import { fieldKey } from "./definition.ts";

/** The JSON path of an answer as a literal, which spends none of a statement's 100 parameters. */
export function answerPath(key: string): SQL {
  return sql.raw(`'$.${fieldKey.parse(key)}'`);
}

/** One answer of the row of `registrations` in scope. Booleans are 1 and 0; lists are JSON text. */
export function answerSql(key: string): SQL<string | number | null> {
  return sql`json_extract(${registrations.answers}, ${answerPath(key)})`;
}

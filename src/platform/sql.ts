import {
  getTableColumns,
  isSQLWrapper,
  SQL,
  type SQLChunk,
  type SQLWrapper,
  StringChunk,
  sql,
} from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Replacements } from "../shared/fold.ts";

const [OPEN, AND, COMMA, CLOSE] = ["(", " and ", ", ", ")"].map((text) => new StringChunk(text));

/** `and`, for conditions that are known to be there. With none, it is true. */
export function allOf(...conditions: (SQLWrapper | undefined)[]): SQL {
  const chunks: SQLChunk[] = [];
  for (const condition of conditions) {
    if (condition !== undefined) chunks.push(chunks.length === 0 ? OPEN : AND, condition);
  }
  if (chunks.length === 0) return sql`1`;
  return new SQL(chunks.length === 2 ? chunks.slice(1) : [...chunks, CLOSE]);
}

/** Whether `table` has a row that meets every condition. */
export function anyRow(table: SQLiteTable, ...conditions: (SQLWrapper | undefined)[]): SQL {
  return sql`exists (select 1 from ${table} where ${allOf(...conditions)})`;
}

/** `in`, with the whole list as one parameter: a D1 statement takes only 100. */
export function inList(value: SQLWrapper, list: readonly (string | number)[]): SQL {
  return sql`${value} in (select value from json_each(${JSON.stringify(list)}))`;
}

/** Merges `patch` into a JSON column. A null removes its key. */
export function jsonPatch(column: SQLWrapper, patch: object): SQL {
  return sql`json_patch(${column}, ${JSON.stringify(patch)})`;
}

/** A column of JSON text, parsed. */
export function parsedJson<Value>(expression: SQL): SQL<Value> {
  // The extra nesting keeps drizzle from stripping table names out of a correlated subquery.
  return sql`${expression}`.mapWith((text: string): Value => JSON.parse(text));
}

type Values<Table extends SQLiteTable> = {
  [Key in keyof Table["$inferInsert"]]: Table["$inferInsert"][Key] | SQLWrapper;
};

/**
 * `insert into table (...) select ... <source>`, with columns by name and defaults for the rest.
 * `source` starts at `from` or `where`, and may end in `on conflict`.
 */
export function insertSelect<Table extends SQLiteTable>(
  table: Table,
  values: Values<Table>,
  source: SQL,
): SQL {
  const names: string[] = [];
  const selection: SQLChunk[] = [];
  for (const [key, column] of Object.entries(getTableColumns(table))) {
    const value: unknown = values[key as keyof Values<Table>];
    if (value === undefined) continue;
    if (names.push(`"${column.name}"`) > 1) selection.push(COMMA);
    selection.push(isSQLWrapper(value) ? value : sql.param(value, column));
  }
  return sql`insert into ${table} (${sql.raw(names.join(", "))}) select ${new SQL(selection)} ${source}`;
}

export const anyOf = (...conditions: SQL[]): SQL => sql`(${sql.join(conditions, sql` or `)})`;

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** `replaced`, in SQL. It spends no parameter. */
export function replacedSql(text: SQLWrapper, replacements: Replacements): SQL {
  const closings = replacements.map(([from, to]) => `,${literal(from)},${literal(to)})`);
  return sql`${sql.raw("replace(".repeat(closings.length))}${text}${sql.raw(closings.join(""))}`;
}

import {
  Column,
  entityKind,
  getTableName,
  isSQLWrapper,
  Name,
  Param,
  Placeholder,
  type Query,
  SQL,
  StringChunk,
  Subquery,
  Table,
} from "drizzle-orm";
import { SQLiteAsyncDialect } from "drizzle-orm/sqlite-core";

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

const columnNames = new WeakMap<Column, string>();

function nameOf(column: Column): string {
  let name = columnNames.get(column);
  if (name === undefined) {
    name = `${quoted(getTableName(column.table))}.${quoted(column.name)}`;
    columnNames.set(column, name);
  }
  return name;
}

function literal(value: unknown): string {
  if (typeof value === "string") return `'${value.replaceAll("'", "''")}'`;
  if (value === null || typeof value === "number" || typeof value === "boolean") return `${value}`;
  throw new TypeError(`A value of type ${typeof value} cannot be written into SQL.`);
}

/** The number of each distinct value, in the order that they were met. */
type Parameters = Map<unknown, number>;

function bound(value: unknown, parameters: Parameters): string {
  if (!parameters.has(value)) parameters.set(value, parameters.size + 1);
  return `?${parameters.get(value)}`;
}

function valueText(value: unknown, parameters: Parameters, isInline: boolean): string {
  return isInline ? literal(value) : bound(value, parameters);
}

/** drizzle's name for one of its own objects. It asks the prototype, since a view is a proxy. */
function kindOf(chunk: object): string | undefined {
  return Object.getPrototypeOf(chunk)?.constructor?.[entityKind];
}

function unknownChunk(chunk: object): TypeError {
  return new TypeError(`dialect.ts cannot write a ${kindOf(chunk) ?? "custom chunk"} into SQL.`);
}

/** With `isInline`, values are written into the text. */
function textOf(chunk: unknown, parameters: Parameters, isInline: boolean): string {
  if (chunk instanceof StringChunk) return chunk.value.join("");
  if (chunk instanceof SQL) {
    const inlinesAll =
      isInline || (chunk as unknown as { shouldInlineParams: boolean }).shouldInlineParams;
    let text = "";
    for (const inner of chunk.queryChunks) {
      // SQLite compiles a statement again each time that its limit is bound.
      const isLimit = Number.isSafeInteger(inner) && text.endsWith("limit ");
      text += textOf(inner, parameters, inlinesAll || isLimit);
    }
    return text;
  }
  if (chunk === undefined) return "";
  if (chunk === null || typeof chunk !== "object") return valueText(chunk, parameters, isInline);
  if (chunk instanceof Column) return nameOf(chunk);
  if (chunk instanceof Name) return quoted(chunk.value);
  if (chunk instanceof Table) return quoted(getTableName(chunk));
  if (chunk instanceof Param) {
    // drizzle fills in a placeholder, and encodes its value, when the statement is run.
    if (chunk.value instanceof Placeholder) return bound(chunk, parameters);
    const value = chunk.value === null ? null : chunk.encoder.mapToDriverValue(chunk.value);
    return (value instanceof SQL ? textOf : valueText)(value, parameters, isInline);
  }
  if (chunk instanceof Placeholder) return bound(chunk, parameters);
  if (Array.isArray(chunk)) {
    return `(${chunk.map((item) => textOf(item, parameters, isInline)).join(", ")})`;
  }
  if (chunk instanceof SQL.Aliased) return quoted(chunk.fieldAlias);
  if (chunk instanceof Subquery) {
    const { isWith, alias, sql } = chunk._;
    return isWith ? quoted(alias) : `(${textOf(sql, parameters, isInline)}) ${quoted(alias)}`;
  }
  if (isSQLWrapper(chunk)) {
    const wrapped = chunk.getSQL();
    // A chunk that gives itself as its SQL would be unwrapped for ever.
    if (wrapped.queryChunks.includes(chunk)) throw unknownChunk(chunk);
    const text = textOf(wrapped, parameters, isInline);
    return chunk.shouldOmitSQLParens?.() ? text : `(${text})`;
  }
  if (kindOf(chunk)) throw unknownChunk(chunk);
  return valueText(chunk, parameters, isInline);
}

/**
 * Writes drizzle's SQL out in one pass: its own way took a third of a request's CPU time. A value
 * that recurs is bound once, so it spends only one of the 100 parameters that D1 allows.
 */
export function toQuery(statement: SQL): Query {
  const parameters: Parameters = new Map();
  return { sql: textOf(statement, parameters, false), params: [...parameters.keys()] };
}

export class Dialect extends SQLiteAsyncDialect {
  override sqlToQuery(statement: SQL): Query {
    return toQuery(statement);
  }
}

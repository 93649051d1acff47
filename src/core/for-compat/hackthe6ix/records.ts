import { type SQL, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Pages } from "../../../platform/streams.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { Catalogue, Field } from "../../kernel/filters/catalogue.ts";
import { type LongSearch, searchInParts } from "../../kernel/filters/search.ts";

/** Rows of one kind that the caller may search. Making one checks the right to read them. */
export interface Records<Row> {
  catalogue: Catalogue;
  find(request: LongSearch): Pages<Row>;
}

function decode({ isJson }: Field, stored: unknown): unknown {
  return isJson && typeof stored === "string" ? JSON.parse(stored) : stored;
}

/** Records whose rows are just their searchable fields. */
export function recordsOf<Row extends { id: string }>(
  ctx: EventContext,
  table: SQLiteTable,
  scope: SQL,
  fields: Record<keyof Row, Field>,
): Records<Row> {
  const named = Object.entries<Field>(fields);
  const catalogue: Catalogue = {
    table,
    scope,
    id: fields.id.value,
    fields: new Map(named),
    textFields: named.filter(([, { folded }]) => folded).map(([name]) => name),
  };
  const columns = Object.fromEntries(
    named.map(([name, field]) => [
      name,
      // The nesting keeps drizzle from stripping table names out of a correlated subquery.
      sql`${sql`${field.value}`}`.mapWith((stored) => decode(field, stored)).as(`field_${name}`),
    ]),
  );
  return {
    catalogue,
    find: (request) => searchInParts(ctx, catalogue, columns, request) as Pages<Row>,
  };
}

export const numeric = (value: Field["value"]): Field => ({ type: "number", value });

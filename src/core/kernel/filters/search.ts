import { count, type SQL, sql } from "drizzle-orm";
import type { SelectResultFields } from "drizzle-orm/query-builders/select.types";
import type { RunnableQuery } from "drizzle-orm/runnable-query";
import type { SelectedFieldsFlat } from "drizzle-orm/sqlite-core";
import * as z from "zod";
import type { Runtime } from "../../../platform/runtime.ts";
import { digest } from "../../../platform/secrets.ts";
import { allOf } from "../../../platform/sql.ts";
import { type Pages, ROWS_PER_PAGE } from "../../../platform/streams.ts";
import type { Context } from "../context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../paging.ts";
import { invalidField } from "../refusals.ts";
import type { Catalogue } from "./catalogue.ts";
import { requireFit } from "./compile.ts";
import { EVERYTHING, type Filter } from "./filter.ts";
import { conditionFor } from "./patterns.ts";
import { comesAfter, type Ordering, orderingsOf, type Position, type SortKey } from "./sort.ts";

export interface Search extends PageRequest {
  filter?: Filter | undefined;
  sort?: readonly SortKey[] | undefined;
  /** Counts from 1, in pages of `limit` rows. Give this or `cursor`. */
  page?: number | undefined;
  /** Counting reads every row that the filter might match. */
  withTotal?: boolean | undefined;
}

export interface Results<Row> extends Page<Row> {
  /** Of all pages. Null unless it was asked for. */
  total: number | null;
}

/** A cursor names its sort order, because its position means nothing in another. */
function orderName(sort: readonly SortKey[]): string {
  const keys = sort.map(({ field, descending }) => (descending ? `-${field}` : field));
  return digest(keys.join()).slice(0, 8);
}

function positionIn(request: Search, order: string, length: number): Position | undefined {
  if (request.cursor !== undefined && request.page !== undefined) {
    throw invalidField("page", "Give a page number or a cursor, not both.");
  }
  const values = z.array(z.union([z.string(), z.number(), z.null()])).length(length);
  return readCursor(request, z.tuple([z.literal(order), values]))?.[1];
}

interface Range {
  position: Position | undefined;
  offset: number;
  limit: number;
}

type Found<Columns extends SelectedFieldsFlat> = {
  row: SelectResultFields<Columns>;
  keys: Record<string, Position[number]>;
};

/** A stretch of the rows that match, each with its place in the order. */
function selectRange<Columns extends SelectedFieldsFlat>(
  { db }: Pick<Runtime, "db">,
  { table }: Catalogue,
  { columns, matches, orderings }: { columns: Columns; matches: SQL; orderings: Ordering[] },
  { position, offset, limit }: Range,
): RunnableQuery<Found<Columns>[], "sqlite"> {
  const where = allOf(matches, position && comesAfter(orderings, position));
  requireFit(sql.join([where, ...orderings.map(({ value }) => value)]), "statement");

  const keyName = (index: number): string => `sort_key_${index}`;
  const keys = orderings.map(({ value }, index) => [
    keyName(index),
    sql`${value}`.as(keyName(index)),
  ]);
  const orderBy = orderings.map(
    ({ descending }, index): SQL => sql.raw(`${keyName(index)} ${descending ? "desc" : "asc"}`),
  );
  const selected: Record<"row" | "keys", SelectedFieldsFlat> = {
    row: columns,
    keys: Object.fromEntries(keys),
  };
  const query = db
    .select(selected)
    .from(table)
    .where(where)
    .orderBy(...orderBy);
  return query.limit(limit).offset(offset) as RunnableQuery<Found<Columns>[], "sqlite">;
}

/** One page of any catalogue's rows, as `columns`. One trip, or two where the filter has patterns. */
export async function search<Columns extends SelectedFieldsFlat>(
  ctx: Context,
  catalogue: Catalogue,
  columns: Columns,
  request: Search,
): Promise<Results<SelectResultFields<Columns>>> {
  const { db } = ctx;
  const { filter = EVERYTHING, sort = [], limit, page = 1 } = request;
  const orderings = orderingsOf(catalogue, sort);
  const order = orderName(sort);
  const position = positionIn(request, order, orderings.length);
  const matches = await conditionFor(ctx, catalogue, filter);
  const range = { position, offset: (page - 1) * limit, limit: limit + 1 };
  const [found, counted] = await db.batch([
    selectRange(ctx, catalogue, { columns, matches, orderings }, range),
    request.withTotal === true &&
      db.select({ total: count() }).from(catalogue.table).where(matches),
  ]);
  const { items, nextCursor } = toPage(found, request, (last) => [order, Object.values(last.keys)]);
  return { items: items.map(({ row }) => row), nextCursor, total: counted?.[0]?.total ?? null };
}

export type LongSearch = Omit<Search, "cursor" | "withTotal">;

/** `search` for a `limit` that may be too many to hold at once. Each part costs a trip. */
export async function* searchInParts<Columns extends SelectedFieldsFlat>(
  ctx: Context,
  catalogue: Catalogue,
  columns: Columns,
  { filter = EVERYTHING, sort = [], limit, page = 1 }: LongSearch,
): Pages<SelectResultFields<Columns>> {
  const orderings = orderingsOf(catalogue, sort);
  const matches = await conditionFor(ctx, catalogue, filter);
  let position: Position | undefined;
  for (let left = limit; left > 0; left -= ROWS_PER_PAGE) {
    const offset = position ? 0 : (page - 1) * limit;
    const range = { position, offset, limit: Math.min(left, ROWS_PER_PAGE) };
    const [found] = await ctx.db.batch([
      selectRange(ctx, catalogue, { columns, matches, orderings }, range),
    ]);
    yield found.map(({ row }) => row);
    const last = found[ROWS_PER_PAGE - 1];
    if (!last) return;
    position = Object.values(last.keys);
  }
}

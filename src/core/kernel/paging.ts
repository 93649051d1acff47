import * as z from "zod";
import { invalidField } from "./refusals.ts";

export interface PageRequest {
  cursor?: string | undefined;
  limit: number;
}

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

/** The position that `toPage` wrote into the cursor, or nothing on the first page. */
export function readCursor<Position>(
  { cursor }: PageRequest,
  schema: z.ZodType<Position>,
): Position | undefined {
  if (cursor === undefined) return undefined;
  try {
    return schema.parse(JSON.parse(Buffer.from(cursor, "base64url").toString()));
  } catch {
    throw invalidField("cursor", "Pass the nextCursor of the page before, unchanged.");
  }
}

/** Makes a page of rows that were read with `limit + 1`: the extra row shows that more follow. */
export function toPage<Item>(
  rows: Item[],
  { limit }: PageRequest,
  positionOf: (item: Item) => unknown,
): Page<Item> {
  const items = rows.slice(0, limit);
  const last = rows.length > limit ? items.at(-1) : undefined;
  if (last === undefined) return { items, nextCursor: null };
  return { items, nextCursor: Buffer.from(JSON.stringify(positionOf(last))).toString("base64url") };
}

/** A stretch of a list by position, for lists that are short or seldom change. */
export interface Slice {
  offset: number;
  limit: number;
  withTotal?: boolean;
}

export interface Counted<Item> {
  items: Item[];
  /** There only if the slice asked for it. */
  total?: number | undefined;
}

export async function pageOfSlices<Item>(
  page: PageRequest,
  read: (slice: Slice) => Promise<Counted<Item>>,
): Promise<Page<Item>> {
  const offset = readCursor(page, z.int().min(0)) ?? 0;
  const { items } = await read({ offset, limit: page.limit + 1 });
  return toPage(items, page, () => offset + page.limit);
}

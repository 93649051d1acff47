import * as z from "zod";
import type { Counted, Slice } from "../../core/kernel/paging.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import type { Fields } from "../framework/fields.ts";

export function success(data: unknown, status = 200): Response {
  return Response.json({ status: "success", data }, { status });
}

export function fail(status: number, data: unknown, message?: string): Response {
  return Response.json({ status: "fail", data, message }, { status });
}

export function error(status: number, message: string, data?: object): Response {
  return Response.json({ status: "error", message, data }, { status });
}

export const PAGE_SIZES = { standard: 20, leaderboard: 30, users: 50 } as const;

const pageSchema = z.object({ page: z.int().min(1).max(1_000_000).default(1) });

/** The page that the request asks for, in the API's page object. */
export async function paged<Item>(
  input: Fields,
  size: number,
  read: (slice: Slice) => Promise<Counted<Item>> | Counted<Item>,
  show: (item: Item) => unknown,
): Promise<Response> {
  const { page } = parseInput(pageSchema, input);
  const { items, total = 0 } = await read({
    offset: (page - 1) * size,
    limit: size,
    withTotal: true,
  });
  return success({ page, pages: Math.ceil(total / size), list: items.map(show) });
}

export function sliceOf<Item>(items: readonly Item[], { offset, limit }: Slice): Counted<Item> {
  return { items: items.slice(offset, offset + limit), total: items.length };
}

/** What the original answers for a list that is not there yet. */
export const notYet = (): Response => success({ page: 1, pages: 1, list: [] });

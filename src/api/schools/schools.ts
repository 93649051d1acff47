import * as z from "zod";
import { type ListContext, MAX_NAME_LENGTH } from "../../core/features/schools/list.ts";
import * as merging from "../../core/features/schools/merge.ts";
import * as searching from "../../core/features/schools/search.ts";
import * as uploading from "../../core/features/schools/upload.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import {
  MAX_TABLE_BYTES,
  TABLE_MEDIA_TYPES,
  tableOptionsSchema,
} from "../../core/kernel/tabular/table.ts";
import { readBytes } from "../../http/body.ts";
import type { Exchange } from "../../http/exchange.ts";
import { dryRunQuery, flag, route } from "../framework/route.ts";

// Each operation is served twice: for the deployment's list, and for one event's.

const searchQuery = z.strictObject({
  q: z.string().max(MAX_NAME_LENGTH).default("").describe("What has been typed so far."),
  limit: z.coerce.number<number>().int().min(1).max(100).default(10),
});

const search = {
  method: "GET",
  description: "Matches the start of any word, whatever the case and accents.",
  access: "public",
  query: searchQuery,
  reply: z.object({ items: z.array(z.object({ name: z.string() })) }),
  async handle({ ctx, query }: { ctx: ListContext; query: z.output<typeof searchQuery> }) {
    const names = await searching.searchSchools(ctx, query.q, query.limit);
    return { items: names.map((name) => ({ name })) };
  },
} as const;

const uploadQuery = z.strictObject({ dryRun: flag, ...tableOptionsSchema.shape });

const upload = {
  method: "POST",
  description: "Adds the names in a CSV, TSV or xlsx file. Uploading twice changes nothing.",
  access: [all("schools:manage")],
  query: uploadQuery,
  upload: TABLE_MEDIA_TYPES,
  reply: uploading.schoolUploadSchema,
  async handle(call: {
    ctx: ListContext;
    query: z.output<typeof uploadQuery>;
    exchange: Exchange;
  }) {
    const bytes = await readBytes(call.exchange.req.raw, MAX_TABLE_BYTES);
    return uploading.importSchools(call.ctx, bytes, call.query);
  },
} as const;

const schoolName = z.string().trim().min(1).max(MAX_NAME_LENGTH);

const merge = {
  method: "POST",
  description: "Earlier and later answers of `from` count under `into`.",
  access: [all("schools:manage")],
  query: dryRunQuery,
  body: z.strictObject({ from: schoolName, into: schoolName }),
  reply: z
    .object({
      dryRun: z.boolean(),
      into: z.string().describe("The name that won, at the end of any chain of merges."),
      answers: z.int().describe("How many earlier answers moved."),
      savedFilters: z
        .array(z.string())
        .describe("Those that are rewritten to follow, if you may read saved filters."),
    })
    .meta({ id: "SchoolMerge" }),
  handle: async (call: { ctx: ListContext; body: merging.Merge; query: { dryRun: boolean } }) => ({
    ...call.query,
    ...(await merging.mergeSchools(call.ctx, call.body, call.query)),
  }),
} as const;

export const searchSchools = route({
  ...search,
  path: "/api/v1/schools",
  summary: "Search the deployment's school list",
});

export const importSchools = route({
  ...upload,
  path: "/api/v1/schools/import",
  summary: "Upload schools for every event",
});

export const mergeSchools = route({
  ...merge,
  path: "/api/v1/schools/merge",
  summary: "Merge two names of a school at every event",
});

export const searchEventSchools = route({
  ...search,
  path: "/api/v1/events/{event}/schools",
  summary: "Search the schools that an event offers",
});

export const importEventSchools = route({
  ...upload,
  path: "/api/v1/events/{event}/schools/import",
  summary: "Upload schools for one event",
});

export const mergeEventSchools = route({
  ...merge,
  path: "/api/v1/events/{event}/schools/merge",
  summary: "Merge two names of a school at one event",
});

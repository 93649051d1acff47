import * as z from "zod";
import * as live from "../../core/features/statistics/live.ts";
import * as open from "../../core/features/statistics/public-counts.ts";
import * as read from "../../core/features/statistics/read.ts";
import { liveStatisticsSchema, statisticsSchema } from "../../core/features/statistics/schema.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { shortName } from "../../core/model/forms/definition.ts";
import { flag, route } from "../framework/route.ts";

const kind = shortName.optional().describe("The default is `hacker`.");

export const getStatistics = route({
  method: "GET",
  path: "/api/v1/events/{event}/statistics",
  summary: "Get the funnel, answers, review progress, attendance and daily counts",
  description: "The figures may be five minutes old. They cover only what the caller may read.",
  access: [all("statistics:read")],
  query: z.strictObject({
    kind,
    refresh: flag.describe("Counts afresh."),
  }),
  reply: statisticsSchema,
  handle: ({ ctx, query }) => read.getStatistics(ctx, query),
});

export const getLiveStatistics = route({
  method: "GET",
  path: "/api/v1/events/{event}/statistics/live",
  summary: "Get the funnel, decisions, attendance and failed mail as they are now",
  access: [all("statistics:read")],
  query: z.strictObject({ kind }),
  reply: liveStatisticsSchema,
  handle: ({ ctx, query }) => live.getLiveStatistics(ctx, query.kind),
});

export const getPublicCounts = route({
  method: "GET",
  path: "/api/v1/events/{event}/public-counts",
  summary: "Count the applicants by answers that the event has made public",
  access: "public",
  query: z.strictObject({
    by: z.string().max(600).describe("Keys from the setting `publicCountKeys`, with commas."),
    checkedIn: flag.describe("Counts only those who have checked in."),
  }),
  reply: z.object({
    items: z.array(z.object({ answers: z.record(z.string(), z.unknown()), count: z.int() })),
  }),
  handle: async ({ ctx, query }) => ({
    items: await open.countPublicly(ctx, { ...query, by: query.by.split(",") }),
  }),
});

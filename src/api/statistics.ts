import { z } from "zod";
import { all } from "../core/access/grants.ts";
import { shortName } from "../core/forms/definition.ts";
import * as read from "../core/statistics/read.ts";
import { statisticsSchema } from "../core/statistics/schema.ts";
import { flag, route } from "./framework/route.ts";

export const getStatistics = route({
  method: "GET",
  path: "/api/v1/events/{event}/statistics",
  summary: "Get the funnel, answers, review progress, attendance and daily counts",
  description: "The figures may be five minutes old. They cover only what the caller may read.",
  access: [all("statistics:read")],
  query: z.strictObject({
    kind: shortName.optional().describe("The default is `hacker`."),
    refresh: flag.describe("Counts afresh."),
  }),
  reply: statisticsSchema,
  handle: ({ ctx, query }) => read.getStatistics(ctx, query),
});

import * as z from "zod";
import * as override from "../../core/features/leaderboard/override.ts";
import * as publish from "../../core/features/leaderboard/publish.ts";
import { readStandings } from "../../core/features/leaderboard/standings.ts";
import { projectViewSchema } from "../../core/features/projects/view.ts";
import { pageOfSlices } from "../../core/kernel/paging.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { pageOf, paging, route } from "../framework/route.ts";

const track = z
  .string()
  .optional()
  .describe("One of `prizeTracks`. Without it, the overall ranking.");

const entrySchema = projectViewSchema
  .pick({ id: true, title: true, tableNumber: true, teamName: true, leader: true, members: true })
  .meta({ id: "ProjectSummary" });

const place = z.int().nullable().describe("Null for a project that was neither judged nor placed.");

export const getStandings = route({
  method: "GET",
  path: "/api/v1/events/{event}/standings",
  summary: "See the ranking as it would be published now",
  access: [all("judging:manage")],
  query: z.strictObject({ track }),
  reply: z.object({
    publishedAt: instant.nullable(),
    items: z.array(
      z.object({
        project: entrySchema,
        place,
        overridden: z.boolean(),
        strength: z.number().nullable().describe("The Bradley-Terry log-strength. 0 is average."),
        timesSeen: z.int(),
        wins: z.int(),
        losses: z.int(),
      }),
    ),
  }),
  handle: ({ ctx, query }) => readStandings(ctx, query.track),
});

export const updateStandings = route({
  method: "PATCH",
  path: "/api/v1/events/{event}/standings",
  summary: "Choose places by hand",
  description: "A null place hands the project back to the fit. Publish again to show the change.",
  access: [all("judging:manage")],
  body: z.strictObject({
    track,
    places: z
      .array(z.strictObject({ projectId: idSchema, place: z.int().min(1).max(100_000).nullable() }))
      .max(5000),
  }),
  handle: ({ ctx, body }) => override.overridePlaces(ctx, body),
});

export const publishLeaderboard = route({
  method: "PUT",
  path: "/api/v1/events/{event}/leaderboard",
  summary: "Publish the standings and award their points",
  description: "Publishing again replaces the leaderboard and its points.",
  access: [all("judging:manage")],
  reply: z.object({ publishedAt: instant }),
  handle: ({ ctx }) => publish.publishLeaderboard(ctx),
});

export const unpublishLeaderboard = route({
  method: "DELETE",
  path: "/api/v1/events/{event}/leaderboard",
  summary: "Hide the leaderboard and take back its points",
  access: [all("judging:manage")],
  handle: ({ ctx }) => publish.unpublishLeaderboard(ctx),
});

export const getLeaderboard = route({
  method: "GET",
  path: "/api/v1/events/{event}/leaderboard",
  summary: "Get the published leaderboard",
  access: "public",
  query: z.strictObject({ track, ...paging }),
  reply: pageOf(z.object({ project: entrySchema, place, points: z.int() })),
  handle: ({ ctx, query }) =>
    pageOfSlices(query, (slice) => publish.readLeaderboard(ctx, query.track, slice)),
});

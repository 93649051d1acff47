import * as z from "zod";
import * as progress from "../../core/features/judging/progress.ts";
import * as rounds from "../../core/features/judging/rounds.ts";
import { projectViewSchema } from "../../core/features/projects/view.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { orNull, pageOf, paging, route } from "../framework/route.ts";

const roundSchema = z
  .object({
    current: orNull(projectViewSchema).describe("Null when no project is free for you."),
    previous: orNull(projectViewSchema),
    seen: z.int(),
    remaining: z.int().describe("Projects that you have yet to visit, the current one included."),
  })
  .meta({ id: "JudgingRound" });

export const claimNextProject = route({
  method: "POST",
  path: "/api/v1/events/{event}/judging/next",
  summary: "Get the project to visit next",
  description: "Asking again before you report gives the same one.",
  access: [all("judging:judge")],
  reply: roundSchema,
  handle: ({ ctx }) => rounds.nextProject(ctx),
});

export const judgeProject = route({
  method: "POST",
  path: "/api/v1/events/{event}/judging/judgements",
  summary: "Compare your current project with the one before, and get the next",
  description: "Sending the same judgement again changes nothing.",
  access: [all("judging:judge")],
  body: z.strictObject({
    projectId: idSchema.describe("Your current project."),
    better: z.enum(["current", "previous"]).optional().describe("Leave it out for your first."),
  }),
  reply: roundSchema,
  handle: ({ ctx, body }) => rounds.judgeProject(ctx, body),
});

export const skipProject = route({
  method: "POST",
  path: "/api/v1/events/{event}/judging/skips",
  summary: "Skip your current project, and get the next",
  access: [all("judging:judge")],
  body: z.strictObject({
    projectId: idSchema,
    absent: z.boolean().default(false).describe("The team was not at its table."),
  }),
  reply: roundSchema,
  handle: ({ ctx, body }) => rounds.skipProject(ctx, body),
});

export const getJudgingProgress = route({
  method: "GET",
  path: "/api/v1/events/{event}/judging/progress",
  summary: "See how far judging has got",
  access: [all("judging:manage")],
  reply: z.object({
    open: z.boolean(),
    comparisons: z.int(),
    coverage: z.array(z.object({ timesSeen: z.int(), projects: z.int() })),
    judges: z.array(
      z.object({
        accountId: idSchema,
        email: z.string(),
        seen: z.int(),
        skipped: z.int(),
        currentProjectId: idSchema.nullable(),
        assignedAt: instant.nullable(),
      }),
    ),
    absences: z.array(
      z.object({
        projectId: idSchema,
        title: z.string(),
        tableNumber: z.int().nullable(),
        reports: z.int(),
        lastReportedAt: instant,
      }),
    ),
  }),
  handle: ({ ctx }) => progress.judgingProgress(ctx),
});

export const listComparisons = route({
  method: "GET",
  path: "/api/v1/events/{event}/judging/comparisons",
  summary: "List the raw comparisons",
  access: [all("judging:manage")],
  query: z.strictObject(paging),
  reply: pageOf(
    z.object({
      id: idSchema,
      judgeId: idSchema,
      winnerId: idSchema,
      loserId: idSchema,
      at: instant,
    }),
  ),
  handle: ({ ctx, query }) => progress.listComparisons(ctx, query),
});

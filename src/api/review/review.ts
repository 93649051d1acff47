import * as z from "zod";
import * as marks from "../../core/features/review/marks.ts";
import * as next from "../../core/features/review/next.ts";
import * as ranks from "../../core/features/review/ranks.ts";
import { getSheet } from "../../core/features/review/sheet.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { answerSchema, fieldKey, questionSchema } from "../../core/model/forms/definition.ts";
import { registrationViewSchema } from "../../core/model/registrations/view.ts";
import { eventSettingsSchema } from "../../core/workflows/events/settings.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { orNull, pageOf, paging, route } from "../framework/route.ts";

const sheetSchema = z
  .object({
    registrationId: idSchema,
    form: z.string(),
    email: z.string().optional().describe("Absent in blind review."),
    questions: z.array(
      z.object({ key: z.string(), label: z.string(), type: questionSchema.shape.type }),
    ),
    answers: z.record(z.string(), answerSchema),
    hasResume: z.boolean().describe("You may download one. Never in blind review."),
    categories: z
      .array(
        z.object({
          key: z.string(),
          label: z.string(),
          help: z.string().optional(),
          max: z.int(),
          weight: z.number(),
        }),
      )
      .describe("Those of the rubric that apply to this application."),
    marks: z.record(z.string(), z.int()).describe("Your own, by category."),
    holdExpiresAt: instant.nullable().describe("Until then nobody else is given it."),
  })
  .meta({ id: "ReviewSheet" });

const score = z.number().nullable().describe("From 0 to 100. Null while a mark is missing.");
const scores = { personalScore: score, teamScore: score, finalScore: score };

export const claimNextReview = route({
  method: "POST",
  path: "/api/v1/events/{event}/reviews/next",
  summary: "Take the next application to review",
  description: "It is held for ten minutes. Asking again renews the hold on an unfinished one.",
  access: [all("reviews:write")],
  body: z.strictObject({
    category: fieldKey.optional().describe("Only one that wants a mark in this category."),
  }),
  reply: z.object({ application: orNull(sheetSchema) }),
  handle: async ({ ctx, body }) => ({ application: await next.nextApplication(ctx, body) }),
});

export const getReview = route({
  method: "GET",
  path: "/api/v1/events/{event}/registrations/{registration}/review",
  summary: "Get an application as a reviewer sees it",
  access: [all("reviews:write")],
  reply: sheetSchema,
  handle: ({ ctx, params }) => getSheet(ctx, params.registration),
});

export const updateReview = route({
  method: "PATCH",
  path: "/api/v1/events/{event}/registrations/{registration}/review",
  summary: "Mark an application",
  access: [all("reviews:write")],
  body: z.strictObject({
    marks: z
      .record(z.string().max(64), z.number().nullable())
      .describe("By category, all or some. Null takes your mark back."),
    replaceOthers: z
      .boolean()
      .optional()
      .describe("Removes other reviewers' marks in these categories."),
  }),
  reply: sheetSchema,
  handle: ({ ctx, params, body }) => marks.markApplication(ctx, params.registration, body),
});

export const releaseReviewHold = route({
  method: "DELETE",
  path: "/api/v1/events/{event}/registrations/{registration}/review/hold",
  summary: "Give an application back for anyone to review",
  access: [all("reviews:write")],
  handle: ({ ctx, params }) => next.releaseHold(ctx, params.registration),
});

export const skipReview = route({
  method: "POST",
  path: "/api/v1/events/{event}/registrations/{registration}/review/skip",
  summary: "Leave an application to other reviewers",
  access: [all("reviews:write")],
  handle: ({ ctx, params }) => next.skipApplication(ctx, params.registration),
});

export const getOwnReviewProgress = route({
  method: "GET",
  path: "/api/v1/events/{event}/me/review-progress",
  summary: "Count what you have reviewed and what is left",
  access: [all("reviews:write")],
  reply: z.object({ reviewed: z.int(), marks: z.int(), remaining: z.int() }),
  handle: ({ ctx }) => next.ownProgress(ctx),
});

export const listMarks = route({
  method: "GET",
  path: "/api/v1/events/{event}/registrations/{registration}/marks",
  summary: "List an application's raw marks, with its scores",
  access: [all("reviews:read")],
  reply: z.object({
    ...scores,
    items: z.array(
      z
        .object({
          category: z.string(),
          reviewerId: idSchema,
          reviewerEmail: z.string().nullable(),
          mark: z.int(),
          outOf: z.int(),
          markedAt: instant,
        })
        .meta({ id: "Mark" }),
    ),
  }),
  handle: ({ ctx, params }) => marks.listMarks(ctx, params.registration),
});

export const listRanks = route({
  method: "GET",
  path: "/api/v1/events/{event}/ranks",
  summary: "List applications by rank",
  description: "`rankBy` and `correctReviewers` show what those settings would do.",
  access: [all("reviews:read")],
  query: z.strictObject({
    ...paging,
    rankBy: eventSettingsSchema.shape.rankBy.optional(),
    correctReviewers: z.stringbool().optional(),
  }),
  reply: pageOf(
    z
      .object({
        rank: z.int(),
        registrationId: idSchema,
        ...scores,
        registration: registrationViewSchema.optional(),
      })
      .meta({ id: "Rank" }),
  ),
  handle: ({ ctx, query }) => ranks.listRanks(ctx, query),
});

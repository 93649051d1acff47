import * as z from "zod";
import { EXTENSIBLE } from "../../../platform/extensible.ts";
import { defineSettings } from "../../kernel/event-settings.ts";

export const reviewSettings = defineSettings(
  {
    reviewsPerApplication: z.int().min(1).max(20),
    blindReview: z.boolean().describe("Reviewers do not see who an applicant is."),
    rankBy: z
      .enum(["personal", "team"])
      .meta(EXTENSIBLE)
      .describe("`team` ranks each person by the better of their own score and their team's mean."),
    correctReviewers: z.boolean().describe("Scores allow for harsh and lenient reviewers."),
  },
  { reviewsPerApplication: 1, blindReview: false, rankBy: "personal", correctReviewers: false },
);

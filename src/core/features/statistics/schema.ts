import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { instant } from "../../../platform/time.ts";
import { STATUSES } from "../../model/registrations/status.ts";
import { DECISIONS } from "../../model/registrations/tables.ts";

const count = z.int();

const funnel = z.object({
  registered: count,
  submitted: count,
  released: count.describe("Those who have been told a decision."),
  accepted: count.describe("Released acceptances, whatever came of them."),
  confirmed: count,
  checkedIn: count,
  inTeams: count,
  teams: count,
});

const decisions = z.object({
  made: z.record(z.enum(DECISIONS), count).describe("Those who withdrew are left out."),
  undecided: count.describe("Those who submitted and have not withdrawn, with no decision."),
  unreleased: z.record(z.enum(DECISIONS), count),
  seatsTaken: count,
});

const breakdown = z.object({
  key: z.string(),
  label: z.string(),
  distinct: count.describe("How many values there are. Only the commonest are listed."),
  values: z.array(
    z.object({
      value: z
        .union([z.string(), z.number(), z.boolean()])
        .nullable()
        .describe("Null stands for all answers that are not among the choices."),
      label: z.string().optional().describe("What people read for a choice, where it differs."),
      submitted: count,
      confirmed: count,
      checkedIn: count,
    }),
  ),
});

const histogram = z.array(z.object({ score: z.number(), count }));

const review = z.object({
  applications: count,
  untouched: count.describe("Those with no mark."),
  scored: count.describe("Those with a mark in every category."),
  complete: count.describe("Those with as many reviews as the event asks for."),
  reviewers: z
    .array(z.object({ id: idSchema, name: z.string(), applications: count, marks: count }))
    .optional(),
  scores: histogram.optional().describe("Personal scores, rounded."),
  marks: z.record(z.string(), histogram).optional().describe("By category."),
});

const attendance = z.object({
  checkedIn: count,
  flaggedScans: count,
  checkpoints: z.array(
    z.object({ id: idSchema, key: z.string(), name: z.string(), people: count, scans: count }),
  ),
});

export const MILESTONES = ["registered", "submitted", "confirmed", "checkedIn"] as const;

const milestones = z.record(z.enum(MILESTONES), count);

export const statisticsSchema = z
  .object({
    computedAt: instant,
    kind: z.string().describe("Whom the funnel, statuses, answers and daily counts cover."),
    kinds: z.record(z.string(), count),
    funnel,
    statuses: z.record(z.enum(STATUSES), count),
    decisions: decisions.optional().describe("Needs `decisions:read`."),
    answered: z.record(z.string(), count).describe("By question, drafts included."),
    answers: z.array(breakdown),
    review,
    attendance,
    daily: z.array(z.object({ date: z.iso.date(), added: milestones, total: milestones })),
  })
  .meta({ id: "Statistics" });

export type Statistics = z.output<typeof statisticsSchema>;

export const liveStatisticsSchema = statisticsSchema
  .omit({ answered: true, answers: true, review: true, daily: true })
  .extend({
    mail: z
      .object({
        failed: count.describe("The event's mails that were given up on."),
        delayed: count.describe("Those that did not go through, and will be tried again."),
      })
      .optional()
      .describe("Needs `mail:send`."),
  })
  .meta({ id: "LiveStatistics" });

export type LiveStatistics = z.output<typeof liveStatisticsSchema>;

import * as z from "zod";
import { getStatistics } from "../../core/features/statistics/read.ts";
import type { Statistics } from "../../core/features/statistics/schema.ts";
import { countPeople } from "../../core/for-compat/hackthe6ix/people.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import type { Fields } from "../framework/fields.ts";
import { NAME_KEYS, ownForms, pathOfKey } from "./application.ts";
import { asBoolean } from "./casts.ts";
import { type ActionCall, action } from "./route.ts";

type Histogram = NonNullable<Statistics["review"]["scores"]>;

const sizeOf = (bars: Histogram = []): number => bars.reduce((sum, { count }) => sum + count, 0);

/** By score, with -1 for the applications that have none. */
function distribution(bars: Histogram = [], applications: number): Fields {
  const ungraded = Math.max(0, applications - sizeOf(bars));
  return { ...Object.fromEntries(bars.map(({ score, count }) => [score, count])), "-1": ungraded };
}

type Gender = "male" | "female" | "nonBinary" | "chooseNotToSay" | "other";

/** Other forms spell their choices in other ways, so these are matched by their letters alone. */
const GENDERS = new Map<string, Gender>([
  ["male", "male"],
  ["man", "male"],
  ["female", "female"],
  ["woman", "female"],
  ["nonbinary", "nonBinary"],
  ["prefernottosay", "chooseNotToSay"],
  ["prefernottoanswer", "chooseNotToSay"],
]);

function genders({ answers }: Statistics): Record<Gender, number> {
  const values = answers.find(({ key }) => key === "gender")?.values ?? [];
  const counts = { male: 0, female: 0, nonBinary: 0, chooseNotToSay: 0, other: 0 };
  for (const { value, submitted } of values) {
    const letters = String(value).toLowerCase().replaceAll(/[\s-]/g, "");
    counts[GENDERS.get(letters) ?? "other"] += submitted;
  }
  return counts;
}

function statusCounts({ funnel, statuses, decisions }: Statistics): Fields {
  const { accepted, waitlisted, rejected } = decisions?.made ?? {
    ...statuses,
    accepted: funnel.accepted,
  };
  return {
    applied: funnel.submitted,
    accepted: accepted - statuses.expired,
    rejected,
    waitlisted,
    confirmed: funnel.confirmed,
    declined: statuses.declined + statuses.withdrawn,
    checkedIn: funnel.checkedIn,
    rsvpExpired: statuses.expired,
    statusReleased: funnel.released,
  };
}

function summary({ daily }: Statistics): Fields {
  const days = daily.map(({ date, added, total }) => [
    date.slice("yyyy-".length),
    {
      created: { dailyChange: added.registered, cumulative: total.registered },
      submitted: { dailyChange: added.submitted, cumulative: total.submitted },
    },
  ]);
  return Object.fromEntries(days);
}

async function showStatistics({ ctx, input }: ActionCall): Promise<Fields> {
  const { update } = parseInput(z.object({ update: asBoolean.default(false) }), input);
  const [figures, { people, byRole }] = await Promise.all([
    getStatistics(ctx, { refresh: update }),
    countPeople(ctx),
  ]);
  const { applications, scored, reviewers = [], marks = {}, scores } = figures.review;
  const categories = [
    ...new Set([
      ...ownForms(ctx.event).flatMap(({ rubric }) => rubric.map(({ key }) => key)),
      ...Object.keys(marks),
    ]),
  ];
  const byCategory = (figure: (bars: Histogram | undefined) => unknown): Fields =>
    Object.fromEntries(categories.map((key) => [key, figure(marks[key])]));
  const answered = Object.entries(figures.answered).filter(([key]) => !NAME_KEYS.includes(key));
  const { admin = 0, organizer = 0, volunteer = 0 } = byRole;
  return {
    timestamp: figures.computedAt,
    total: people,
    groups: { hacker: figures.funnel.registered, admin, organizer, volunteer },
    hacker: {
      status: statusCounts(figures),
      questionBreakdown: Object.fromEntries(
        answered.map(([key, count]) => [pathOfKey(key), count]),
      ),
      submittedApplicationStats: {
        gender: genders(figures),
        review: {
          reviewed: scored,
          notReviewed: applications - scored,
          applicationScores: byCategory(sizeOf),
          reviewers: Object.fromEntries(
            reviewers.map((reviewer) => [
              reviewer.id,
              { name: reviewer.name, total: reviewer.marks },
            ]),
          ),
        },
      },
    },
    summary: summary(figures),
    gradeDistribution: {
      overall: distribution(scores, applications),
      ...byCategory((bars) => distribution(bars, applications)),
    },
  };
}

export const STATISTICS_ROUTE = action(
  "GET",
  "getStatistics",
  [all("statistics:read")],
  showStatistics,
);

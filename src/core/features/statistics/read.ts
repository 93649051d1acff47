import { MINUTE } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { type Audience, HACKER } from "../../model/forms/definition.ts";
import { widestCapacity } from "../../model/registrations/audience.ts";
import { answersSection } from "./answers.ts";
import { attendanceSection } from "./attendance.ts";
import { cached } from "./cache.ts";
import { dailySection } from "./daily.ts";
import { funnelSection } from "./funnel.ts";
import { reviewSection } from "./review.ts";
import { type Statistics, statisticsSchema } from "./schema.ts";

const CACHED_FOR = 5 * MINUTE;

/** All that the figures depend on besides the event. Callers share a cached copy only if it matches. */
interface Visibility {
  kind: string;
  audience: Audience | undefined;
  seesDecisions: boolean;
  seesMarks: boolean;
}

async function compute(ctx: EventContext, visibility: Visibility): Promise<Statistics> {
  const funnel = funnelSection(ctx, visibility.kind, visibility.seesDecisions);
  const answers = answersSection(ctx, visibility.kind, visibility.audience);
  const review = reviewSection(ctx, visibility.seesMarks);
  const attendance = attendanceSection(ctx);
  const daily = dailySection(ctx, visibility.kind);
  const found = await ctx.db.batch(
    [funnel, answers, review, attendance, daily].map(({ reads }) => reads),
  );
  return {
    computedAt: ctx.now,
    kind: visibility.kind,
    ...(await funnel.conclude(found[0])),
    ...(await answers.conclude(found[1])),
    ...(await review.conclude(found[2])),
    ...(await attendance.conclude(found[3])),
    ...(await daily.conclude(found[4])),
  };
}

export async function getStatistics(
  ctx: EventContext,
  { kind = HACKER, refresh = false }: { kind?: string | undefined; refresh?: boolean } = {},
): Promise<Statistics> {
  authorize(ctx, all("statistics:read"));
  const capacity = widestCapacity(ctx);
  const visibility: Visibility = {
    kind,
    audience: capacity === "applicant" ? undefined : capacity,
    seesDecisions: can(ctx, all("decisions:read")),
    seesMarks: can(ctx, all("reviews:read")),
  };
  // The stamp changes with the forms, so a question that is made private leaves the cache at once.
  const { id, formsStamp, timeZone } = ctx.event;
  const key = ["statistics", id, formsStamp, timeZone, ...Object.values(visibility)].join(":");
  return cached(ctx, { key, schema: statisticsSchema, lastsMs: CACHED_FOR, refresh }, () =>
    compute(ctx, visibility),
  );
}

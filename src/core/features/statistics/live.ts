import type { EventContext } from "../../kernel/context.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { attendanceSection } from "./attendance.ts";
import { funnelSection } from "./funnel.ts";
import { selectMailTrouble } from "./mail.ts";
import type { LiveStatistics } from "./schema.ts";

/** The figures that are cheap enough to count for every request, all from one moment. */
export async function getLiveStatistics(ctx: EventContext, kind = HACKER): Promise<LiveStatistics> {
  authorize(ctx, all("statistics:read"));
  const funnel = funnelSection(ctx, kind, can(ctx, all("decisions:read")));
  const attendance = attendanceSection(ctx);
  const [people, scans, mail] = await ctx.db.batch([
    funnel.reads,
    attendance.reads,
    can(ctx, all("mail:send")) && selectMailTrouble(ctx),
  ]);
  return {
    computedAt: ctx.now,
    kind,
    ...(await funnel.conclude(people)),
    ...(await attendance.conclude(scans)),
    ...(mail && { mail: mail[0] }),
  };
}

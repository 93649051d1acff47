import { sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import { ranksTable } from "../../features/review/ranks.ts";
import { reviewSettings } from "../../features/review/settings.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";

/** The ids of all of the event's applications, best first. */
export async function rankedIds(
  ctx: EventContext,
  rankBy = reviewSettings.of(ctx.event).rankBy,
): Promise<string[]> {
  authorize(ctx, all("reviews:read"));
  const event = { ...ctx.event, settings: { ...ctx.event.settings, rankBy } };
  const [ranked] = await ctx.db.batch([
    rows<{ id: string }>(sql`select id from ${ranksTable(event)} order by rank`),
  ]);
  return ranked.map(({ id }) => id);
}

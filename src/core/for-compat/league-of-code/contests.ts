import { asc, count, isNotNull } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import type { Counted, Slice } from "../../kernel/paging.ts";
import { authorizeDeployment } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { type ContestTime, isOpenEvent, listedContests } from "../../model/events/contests.ts";
import { type EventRow, events } from "../../model/events/tables.ts";

export type Contest = Pick<EventRow, "slug" | "name" | "startsAt" | "endsAt" | "deletedAt">;

/** Open events, by start. */
export async function listContests(
  ctx: Context,
  which: ContestTime | "deleted",
  slice: Slice,
): Promise<Counted<Contest>> {
  if (which === "deleted") authorizeDeployment(ctx, all("events:manage"));
  const where =
    which === "deleted"
      ? allOf(isOpenEvent, isNotNull(events.deletedAt))
      : listedContests(ctx, which);
  const { slug, name, startsAt, endsAt, deletedAt } = events;
  const [items, [counted]] = await ctx.db.batch([
    ctx.db
      .select({ slug, name, startsAt, endsAt, deletedAt })
      .from(events)
      .where(where)
      .orderBy(asc(startsAt), asc(slug))
      .limit(slice.limit)
      .offset(slice.offset),
    ctx.db.select({ total: count() }).from(events).where(where),
  ]);
  return { items, total: counted?.total };
}

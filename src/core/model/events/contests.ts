import { asc, count, eq, isNotNull, isNull, type SQL, sql } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import type { Counted, Slice } from "../../kernel/paging.ts";
import { authorizeDeployment } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { type EventRow, events } from "./tables.ts";

/** `ahead` is running or yet to start. */
export type ContestTime = "ahead" | "past";

const isOpen = eq(events.admission, "open");

/** Open events that anyone may know of. */
export function listedContests({ now }: Context, when?: ContestTime): SQL {
  const hasEnded = sql`coalesce(${events.endsAt} < ${now}, 0)`;
  const inTime = when && (when === "past" ? hasEnded : sql`not ${hasEnded}`);
  return allOf(isOpen, isNull(events.deletedAt), sql`not ${events.hidden}`, inTime);
}

export type Contest = Pick<EventRow, "slug" | "name" | "startsAt" | "endsAt" | "deletedAt">;

/** Open events, by start. */
export async function listContests(
  ctx: Context,
  which: ContestTime | "deleted",
  slice: Slice,
): Promise<Counted<Contest>> {
  if (which === "deleted") authorizeDeployment(ctx, all("events:manage"));
  const where =
    which === "deleted" ? allOf(isOpen, isNotNull(events.deletedAt)) : listedContests(ctx, which);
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

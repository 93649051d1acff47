import { eq, isNull, type SQL, sql } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import { events } from "./tables.ts";

/** `ahead` is running or yet to start. */
export type ContestTime = "ahead" | "past";

export const isOpenEvent = eq(events.admission, "open");

/** Open events that anyone may know of. */
export function listedContests({ now }: Context, when?: ContestTime): SQL {
  const hasEnded = sql`coalesce(${events.endsAt} < ${now}, 0)`;
  const inTime = when && (when === "past" ? hasEnded : sql`not ${hasEnded}`);
  return allOf(isOpenEvent, isNull(events.deletedAt), sql`not ${events.hidden}`, inTime);
}

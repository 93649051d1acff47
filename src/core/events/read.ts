import { asc, gt, isNull, or, sql } from "drizzle-orm";
import { idSchema } from "../../platform/ids.ts";
import { allOf, inList } from "../../platform/sql.ts";
import { can } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import type { Context } from "../context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../paging.ts";
import { type EventFacts, hasStarted, withDefaults } from "./event.ts";
import { events } from "./tables.ts";

type StaffOnly = "brief" | "settings" | "seatsTaken" | "waitlistSize" | "waitlistCutoffAt";

export type EventView = Omit<EventFacts, StaffOnly> & Partial<Pick<EventFacts, StaffOnly>>;

/** The event less what this caller may not see. Seats taken would betray unreleased decisions. */
export function viewEvent({ caller, now }: Context, event: EventFacts): EventView {
  const { brief, settings, seatsTaken, waitlistSize, waitlistCutoffAt, ...open } = event;
  const isStaff = can({ caller, event }, all("events:read"));
  return {
    ...open,
    ...((isStaff || hasStarted(event, now)) && { brief }),
    ...(isStaff && { settings, waitlistSize, waitlistCutoffAt }),
    ...(can({ caller, event }, all("decisions:read")) && { seatsTaken }),
  };
}

export async function listEvents(ctx: Context, page: PageRequest): Promise<Page<EventView>> {
  const { caller } = ctx;
  const after = readCursor(page, idSchema);
  const ownEvents = "roles" in caller ? caller.roles.flatMap(({ eventId }) => eventId ?? []) : [];
  const rows = await ctx.db
    .select()
    .from(events)
    .where(
      allOf(
        after === undefined ? undefined : gt(events.id, after),
        isNull(events.deletedAt),
        can({ caller }, all("events:read"))
          ? undefined
          : or(sql`not ${events.hidden}`, inList(events.id, ownEvents)),
      ),
    )
    .orderBy(asc(events.id))
    .limit(page.limit + 1);
  return toPage(
    rows.map((row) => viewEvent(ctx, withDefaults(row))),
    page,
    ({ id }) => id,
  );
}

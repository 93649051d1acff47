import { gt, isNotNull, isNull, or, type SQL, sql } from "drizzle-orm";
import { idSchema } from "../../platform/ids.ts";
import { allOf, inList } from "../../platform/sql.ts";
import { can } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import type { Context } from "../context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../paging.ts";
import { type EventFacts, hasStarted, withDefaults } from "./event.ts";
import { selectEvents } from "./lookup.ts";
import { events } from "./tables.ts";

type StaffOnly = "brief" | "settings" | "seatsTaken" | "waitlistSize" | "waitlistCutoffAt";

export type EventView = Omit<EventFacts, StaffOnly> &
  Partial<Pick<EventFacts, StaffOnly>> &
  Pick<EventFacts["settings"], "prizeTracks">;

/** The event less what this caller may not see. Seats taken would betray unreleased decisions. */
export function viewEvent({ caller, now }: Context, event: EventFacts): EventView {
  const { brief, settings, seatsTaken, waitlistSize, waitlistCutoffAt, ...open } = event;
  const isStaff = can({ caller, event }, all("events:read"));
  return {
    ...open,
    prizeTracks: settings.prizeTracks,
    ...((isStaff || hasStarted(event, now)) && { brief }),
    ...(isStaff && { settings, waitlistSize, waitlistCutoffAt }),
    ...(can({ caller, event }, all("decisions:read")) && { seatsTaken }),
  };
}

/** The events, or the deleted ones, that this caller may know of. */
function listable(ctx: Context, deleted: boolean): SQL {
  const { caller } = ctx;
  const needed = all(deleted ? "events:manage" : "events:read");
  const inState = deleted ? isNotNull(events.deletedAt) : isNull(events.deletedAt);
  if (can({ caller }, needed)) return inState;
  const worksAt = "roles" in caller ? caller.roles.flatMap(({ eventId }) => eventId ?? []) : [];
  if (!deleted) return allOf(inState, or(sql`not ${events.hidden}`, inList(events.id, worksAt)));
  const managed = worksAt.filter((id) => can({ caller, event: { id } }, needed));
  return allOf(inState, inList(events.id, managed));
}

export async function listEvents(
  ctx: Context,
  page: PageRequest & { deleted?: "exclude" | "include" | "only" | undefined },
): Promise<Page<EventView>> {
  const { deleted = "exclude" } = page;
  const known = or(
    deleted === "only" ? undefined : listable(ctx, false),
    deleted === "exclude" ? undefined : listable(ctx, true),
  );
  const where = allOf(gt(events.id, readCursor(page, idSchema) ?? ""), known);
  const rows = await selectEvents(
    ctx.db,
    sql`from ${events} where ${where} order by ${events.id} limit ${page.limit + 1}`,
  );
  return toPage(
    rows.map((row) => viewEvent(ctx, withDefaults(row))),
    page,
    ({ id }) => id,
  );
}

import { gt, isNotNull, isNull, or, type SQL, sql } from "drizzle-orm";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, inList } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { hasStarted } from "../../model/events/event.ts";
import { selectEvents } from "../../model/events/lookup.ts";
import { type EventRow, events } from "../../model/events/tables.ts";
import { DEFAULT_EVENT_SETTINGS, type EventSettings } from "./settings.ts";

type StaffOnly = "brief" | "settings" | "seatsTaken" | "waitlistSize" | "waitlistCutoffAt";

type WholeView = Omit<EventRow, "settings"> &
  Pick<EventSettings, "prizeTracks"> & { settings: EventSettings };

export type EventView = Omit<WholeView, StaffOnly> & Partial<Pick<WholeView, StaffOnly>>;

/** The event less what this caller may not see. Seats taken would betray unreleased decisions. */
export function viewEvent({ caller, now }: Context, event: EventRow): EventView {
  const { brief, settings: stored, seatsTaken, waitlistSize, waitlistCutoffAt, ...open } = event;
  const settings = { ...DEFAULT_EVENT_SETTINGS, ...stored };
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
    rows.map((row) => viewEvent(ctx, row)),
    page,
    ({ id }) => id,
  );
}

import { TZDate } from "@date-fns/tz";
import { eq, lt, not, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { DAY, instant } from "../../../platform/time.ts";
import {
  type CalendarEntry,
  calendarEntrySchema,
  googleCalendar,
  readCalendar,
} from "../../../services/google/calendar.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found, invalidField } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { type Merged, readFeed } from "./feed.ts";
import { textOfHtml } from "./plain-text.ts";
import { dayOfRefusals } from "./refusals.ts";
import { dayOfSettings } from "./settings.ts";
import { scheduleItems } from "./tables.ts";

const MAX_ITEMS = 1000;
/** How long before the event a calendar's entries are read from, to take in early workshops. */
const LEAD_UP = 30 * DAY;

export const scheduleFieldsSchema = z.strictObject({
  title: z.string().trim().min(1).max(200),
  description: z.string().max(5000),
  location: z.string().trim().max(200),
  startsAt: instant,
  endsAt: instant.nullable().describe("Null for a moment, such as a deadline."),
});

type ScheduleFields = z.output<typeof scheduleFieldsSchema>;

export interface ScheduleItem extends ScheduleFields {
  id: string;
  source: "hackdesk" | "google";
  /** It runs from midnight to midnight in the event's time zone. */
  allDay: boolean;
  editedAt: number | null;
  /** As Google gave it. */
  original?: CalendarEntry;
}

function ownItem({ eventId: _, ...row }: typeof scheduleItems.$inferSelect): ScheduleItem {
  return { ...row, source: "hackdesk", allDay: false };
}

function instantOf(moment: CalendarEntry["start"], zone: string): number {
  if ("dateTime" in moment) return Date.parse(moment.dateTime);
  const day = new Date(moment.date);
  return new TZDate(day.getUTCFullYear(), day.getUTCMonth(), day.getUTCDate(), zone).getTime();
}

function calendarItem(entry: CalendarEntry, zone: string): ScheduleItem {
  return {
    id: entry.id,
    source: "google",
    title: entry.summary ?? "",
    description: textOfHtml(entry.description ?? ""),
    location: entry.location ?? "",
    startsAt: instantOf(entry.start, zone),
    endsAt: instantOf(entry.end, zone),
    allDay: "date" in entry.start,
    editedAt: entry.updated ? Date.parse(entry.updated) : null,
    original: entry,
  };
}

/** By start, for anyone who can see the event. `upcoming` leaves out what is over. */
export async function readSchedule(
  ctx: EventContext,
  { upcoming = false, limit }: { upcoming?: boolean; limit?: number | undefined } = {},
): Promise<Merged<ScheduleItem>> {
  const { db, env, event, now } = ctx;
  const [own, { items: entries, feed }] = await Promise.all([
    db.select().from(scheduleItems).where(eq(scheduleItems.eventId, event.id)),
    readFeed(ctx, googleCalendar, {
      name: "calendar",
      id: dayOfSettings.of(event).googleCalendarId,
      item: calendarEntrySchema,
      read: (id) => readCalendar(env, id, Math.min(event.startsAt ?? now, now) - LEAD_UP),
    }),
  ]);
  const items = [...own.map(ownItem), ...entries.map((each) => calendarItem(each, event.timeZone))]
    .filter(({ startsAt, endsAt }) => !upcoming || (endsAt ?? startsAt) > now)
    .sort((a, b) => a.startsAt - b.startsAt);
  return { items: items.slice(0, limit), feed };
}

function theItem({ event }: EventContext, id: string): SQL {
  return allOf(eq(scheduleItems.id, id), eq(scheduleItems.eventId, event.id));
}

const mustExistStep = (item: SQL): Step =>
  guard(anyRow(scheduleItems, item), dayOfRefusals.schedule_item_not_found());

function mustRunForwardsStep(item: SQL): Step {
  return guard(
    not(anyRow(scheduleItems, item, lt(scheduleItems.endsAt, scheduleItems.startsAt))),
    invalidField("endsAt", "Must not be before the start.", "too_small"),
  );
}

export async function createScheduleItem(
  ctx: EventContext,
  fields: Pick<ScheduleFields, "title" | "startsAt"> & Partial<ScheduleFields>,
): Promise<ScheduleItem> {
  authorize(ctx, all("schedule:manage"));
  const { db, event, now } = ctx;
  const id = newId(now);
  const [[added]] = await db.batch([
    db
      .insert(scheduleItems)
      .values({ ...fields, id, eventId: event.id, editedAt: now })
      .returning(),
    mustRunForwardsStep(theItem(ctx, id)),
    guard(
      sql`(select count(*) from ${scheduleItems} where event_id = ${event.id}) <= ${MAX_ITEMS}`,
      dayOfRefusals.too_many_schedule_items(),
    ),
    auditStep(ctx, "schedule-item.created", { target: id }),
  ]);
  return ownItem(found(added, dayOfRefusals.schedule_item_not_found));
}

export async function updateScheduleItem(
  ctx: EventContext,
  id: string,
  changes: Partial<ScheduleFields>,
): Promise<ScheduleItem> {
  authorize(ctx, all("schedule:manage"));
  const item = theItem(ctx, id);
  const [, [edited]] = await ctx.db.batch([
    mustExistStep(item),
    ctx.db
      .update(scheduleItems)
      .set({ ...changes, editedAt: ctx.now })
      .where(item)
      .returning(),
    mustRunForwardsStep(item),
    auditStep(ctx, "schedule-item.updated", {
      target: id,
      details: { fields: Object.keys(changes) },
    }),
  ]);
  return ownItem(found(edited, dayOfRefusals.schedule_item_not_found));
}

export async function deleteScheduleItem(ctx: EventContext, id: string): Promise<void> {
  authorize(ctx, all("schedule:manage"));
  const item = theItem(ctx, id);
  await ctx.db.batch([
    mustExistStep(item),
    ctx.db.delete(scheduleItems).where(item),
    auditStep(ctx, "schedule-item.deleted", { target: id }),
  ]);
}

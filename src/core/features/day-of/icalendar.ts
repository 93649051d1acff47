import { TZDate } from "@date-fns/tz";
import ical from "ical-generator";
import { MINUTE, SECOND } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import { refusals } from "../../kernel/refusals.ts";
import { readSchedule } from "./schedule.ts";

const REFRESH_EVERY = 15 * MINUTE;

/** The day that it is in `zone`, as the UTC date from which the library writes a whole day. */
function dayOf(at: number, zone: string): Date {
  const local = new TZDate(at, zone);
  return new Date(Date.UTC(local.getFullYear(), local.getMonth(), local.getDate()));
}

/** The library escapes a line feed, but not every carriage return. */
const lines = (text: string): string => text.replace(/\r\n?/g, "\n");

/** Calendar apps show a place on one line, and some run its lines together with nothing between. */
const oneLine = (place: string): string =>
  place
    .split(/[\r\n\u2028\u2029]/)
    .map((line) => line.trim().replace(/,$/, ""))
    .filter(Boolean)
    .join(", ");

export async function scheduleAsICalendar(ctx: EventContext): Promise<string> {
  const { event, now } = ctx;
  const { items, feed } = await readSchedule(ctx);
  // A subscriber's app would take a short feed for cancellations, but keeps its copy on an error.
  if (feed.state === "unavailable") {
    throw refusals.service_unavailable({ retryAfterMs: MINUTE });
  }
  const calendar = ical({
    name: event.name.replace(/\s+/g, " "),
    prodId: { company: "Hackdesk", product: "Schedule", language: "EN" },
    ttl: REFRESH_EVERY / SECOND,
  });
  for (const item of items) {
    const when = (at: number): Date => (item.allDay ? dayOf(at, event.timeZone) : new Date(at));
    calendar.createEvent({
      id: `${item.id}@${event.id}.hackdesk`,
      summary: lines(item.title),
      description: lines(item.description) || null,
      location: oneLine(item.location) || null,
      start: when(item.startsAt),
      end: item.endsAt === null ? null : when(item.endsAt),
      allDay: item.allDay,
      stamp: new Date(item.editedAt ?? now),
    });
  }
  return calendar.toString();
}

import * as z from "zod";
import type { Env } from "../../platform/bindings.ts";
import { callService } from "../http.ts";
import { baseUrl, defineService } from "../service.ts";
import { explainGoogleFailure } from "./failure.ts";

export const googleCalendar = defineService({
  name: "Google Calendar",
  purpose: "Adds a public calendar to an event's schedule.",
  settings: z.object({
    GOOGLE_CALENDAR_API_KEY: z.string(),
    GOOGLE_CALENDAR_URL: baseUrl("https://www.googleapis.com/calendar/v3"),
  }),
});

const PAGE_SIZE = 250;
const MAX_PAGES = 8;

const moment = z.union([
  z.object({ dateTime: z.iso.datetime({ offset: true }), timeZone: z.string().optional() }),
  z.object({ date: z.iso.date() }),
]);

/** Google's own fields, less those that name people: the creator, organiser and attendees. */
export const calendarEntrySchema = z.object({
  id: z.string(),
  status: z.string().optional(),
  htmlLink: z.string().optional(),
  created: z.string().optional(),
  updated: z.iso.datetime({ offset: true }).optional(),
  summary: z.string().optional(),
  /** May be HTML. */
  description: z.string().optional(),
  location: z.string().optional(),
  colorId: z.string().optional(),
  recurringEventId: z.string().optional(),
  start: moment,
  /** Exclusive. */
  end: moment,
});

export type CalendarEntry = z.output<typeof calendarEntrySchema>;

const page = z.object({
  items: z.array(z.unknown()).default([]),
  nextPageToken: z.string().optional(),
});

/** The entries that end after `from`, by start, with recurrences expanded. */
export async function readCalendar(
  env: Env,
  calendarId: string,
  from: number,
): Promise<CalendarEntry[]> {
  const { GOOGLE_CALENDAR_API_KEY: key, GOOGLE_CALENDAR_URL } = googleCalendar.settings(env);
  const entries: CalendarEntry[] = [];
  let pageToken: string | undefined;
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const { items, nextPageToken } = await callService(googleCalendar.name, {
      url: `${GOOGLE_CALENDAR_URL}/calendars/${encodeURIComponent(calendarId)}/events`,
      query: {
        key,
        timeMin: new Date(from).toISOString(),
        singleEvents: true,
        orderBy: "startTime",
        maxResults: PAGE_SIZE,
        pageToken,
      },
      reply: page,
      explain: explainGoogleFailure,
      secrets: [key],
    });
    entries.push(...items.flatMap((item) => calendarEntrySchema.safeParse(item).data ?? []));
    pageToken = nextPageToken;
    if (!pageToken) break;
  }
  return entries.filter(({ status }) => status !== "cancelled");
}

import { z } from "zod";

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Instants are Unix milliseconds inside Hackdesk and ISO 8601 on the native wire. */
export const instant = z.codec(z.iso.datetime({ offset: true }), z.number(), {
  decode: (text) => Date.parse(text),
  encode: (milliseconds) => new Date(milliseconds).toISOString(),
});

export const timeZone = z.string().refine((name) => {
  try {
    new Intl.DateTimeFormat("en-US", { timeZone: name });
    return true;
  } catch {
    return false;
  }
}, "Must be an IANA time zone, such as America/Toronto.");

// Making a formatter costs far more than using one, and bulk mail formats thousands of deadlines.
const formatters = new Map<string, Intl.DateTimeFormat>();

/** For example "Sunday, November 1, 2026 at 11:59 PM EST". */
export function formatForPeople(at: number, zone: string): string {
  let formatter = formatters.get(zone);
  if (!formatter) {
    formatter = new Intl.DateTimeFormat("en-US", {
      timeZone: zone,
      weekday: "long",
      year: "numeric",
      month: "long",
      day: "numeric",
      hour: "numeric",
      minute: "2-digit",
      timeZoneName: "short",
    });
    formatters.set(zone, formatter);
  }
  return formatter.format(at).replaceAll("\u202f", " ");
}

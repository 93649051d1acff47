import * as z from "zod";

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

// An offset can carry a year past four digits, and such an instant could not be written back.
const writable = z
  .number()
  .min(Date.parse("0000-01-01T00:00:00Z"), "Must not be before the year 0 in UTC.")
  .max(Date.parse("9999-12-31T23:59:59.999Z"), "Must not be after the year 9999 in UTC.");

/** Instants are Unix milliseconds inside Hackdesk and ISO 8601 on the native wire. */
export const instant = z.codec(z.iso.datetime({ offset: true }), writable, {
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

/** For example "40 seconds" or "3 hours", rounded up. */
export function waitInWords(milliseconds: number): string {
  const [unit, name] =
    milliseconds > 90 * MINUTE
      ? [HOUR, "hour"]
      : milliseconds >= MINUTE
        ? [MINUTE, "minute"]
        : [SECOND, "second"];
  const count = Math.ceil(milliseconds / unit);
  return `${count} ${name}${count === 1 ? "" : "s"}`;
}

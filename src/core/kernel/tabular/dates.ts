import * as z from "zod";
import { fold } from "../../../platform/text.ts";
import { DAY } from "../../../platform/time.ts";
import { instantIn, offsetNamed } from "./zones.ts";

export const dateOrderSchema = z
  .enum(["dmy", "mdy"])
  .describe("How to read 03/04/2005: `dmy` is 3 April, `mdy` is March 4.");

export type DateOrder = z.output<typeof dateOrderSchema>;

/** Each reading of a cell that is a real day, as `YYYY-MM-DD`. Most cells read alike both ways. */
export type Readings = Record<DateOrder, string | undefined>;

const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );

const OTHER_LANGUAGES = ["fr", "es", "pt", "de", "it", "nl", "tr"];

let foreignMonths: Map<string, number> | undefined;

function foreignMonth(word: string): number | undefined {
  foreignMonths ??= new Map(
    OTHER_LANGUAGES.flatMap((language) =>
      (["long", "short"] as const).flatMap((month) => {
        const names = new Intl.DateTimeFormat(language, { month, timeZone: "UTC" });
        const nameOf = (index: number): string => fold(names.format(Date.UTC(2000, index)));
        return MONTHS.map((_, index) => [nameOf(index).replace(".", ""), index + 1] as const);
      }),
    ),
  );
  return foreignMonths.get(word);
}

/** The last that fits, since a weekday comes first and "mar" is also Tuesday. */
function monthIn(words: readonly string[]): number | undefined {
  for (const word of words.toReversed()) {
    const month = MONTHS.findIndex((name) => name.startsWith(word)) + 1 || foreignMonth(word);
    if (month) return month;
  }
  return undefined;
}

/** A time of day, and all that follows it, which may name a zone. */
const CLOCK =
  /(?:(?<=\d)t|,? (?:at |a |um )?)(?:(?<before>[上下]午|午[前後]|오[전후]) ?)?(?<hour>\d\d?)(?:[:h](?<minute>\d\d)(?::(?<second>\d\d(?:[.,]\d+)?))?|(?= ?[ap]\.? ?m\b)) ?(?:(?<after>[ap])\.? ?m\b\.?)? ?(?<zone>.*)$/;

const AFTERNOON = ["p", "下午", "午後", "오후"];

/** A spreadsheet's day number, left by a date cell that lost its format. */
const DAY_NUMBER = /^\d{5}(\.\d+)?$/;

/** Seconds or milliseconds since 1970. */
const UNIX_TIME = /^1\d{9}(\d{3})?$/;

function plain(cell: string): string {
  if (DAY_NUMBER.test(cell)) {
    const seconds = Math.round((Number(cell) * DAY) / 1000);
    return plain(new Date(Date.UTC(1899, 11, 30) + seconds * 1000).toISOString().slice(0, -1));
  }
  if (UNIX_TIME.test(cell)) return plain(new Date(Number(cell.padEnd(13, "0"))).toISOString());
  return fold(cell).normalize("NFC");
}

const MAX_DATE_LENGTH = 100;

function isoDay(
  year: string,
  month: string | number,
  day: string,
  now: number,
): string | undefined {
  if (year.length !== 2 && year.length !== 4) return undefined;
  // Two digits mean the latest such year that is at most ten years ahead.
  const latest = new Date(now).getUTCFullYear() + 10;
  const fullYear = year.length === 2 ? latest - ((latest - Number(year)) % 100) : Number(year);
  const date = new Date(Date.UTC(fullYear, Number(month) - 1, Number(day)));
  const isReal = date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day);
  return isReal && fullYear >= 1000 ? date.toISOString().slice(0, 10) : undefined;
}

export function readingsOf(cell: string, now: number): Readings {
  const both = (day?: string): Readings => ({ dmy: day, mdy: day });
  if (cell.length > MAX_DATE_LENGTH) return both();
  const text = plain(cell)
    .replace(CLOCK, "")
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  const numbers = text.match(/\d+/g) ?? [];
  const [first = "", second = "", third = ""] = numbers;
  const words = text.match(/[a-z]{3,}/g) ?? [];
  const month = monthIn(words);
  if (month && numbers.length === 2) {
    const [year, day] = first.length === 4 ? [first, second] : [second, first];
    return both(isoDay(year, month, day, now));
  }
  if (numbers.length !== 3 || words.length > 0) return both();
  if (first.length === 4) return both(isoDay(first, second, third, now));
  return { dmy: isoDay(third, second, first, now), mdy: isoDay(third, first, second, now) };
}

/** The order that a cell proves, by being a real day in only one. */
export function orderShownBy({ dmy, mdy }: Readings): DateOrder | undefined {
  if (dmy && !mdy) return "dmy";
  return mdy && !dmy ? "mdy" : undefined;
}

/**
 * The instant of a cell whose day has been read. It is in `zone` unless the cell names its own.
 * `unknownZone` is what it named, if that could not be used.
 */
export function timeOf(
  cell: string,
  day: string,
  zone: string,
): { at: number; unknownZone?: string } {
  const clock = CLOCK.exec(plain(cell))?.groups ?? {};
  const { hour = 0, minute = 0, second = "0", zone: named } = clock;
  const half = clock.before ?? clock.after;
  const hours = half ? (Number(hour) % 12) + (AFTERNOON.includes(half) ? 12 : 0) : Number(hour);
  const [year = 0, month = 1, date = 1] = day.split("-").map(Number);
  const milliseconds = Math.round(Number(second.replace(",", ".")) * 1000);
  const wallClock = Date.UTC(year, month - 1, date, hours, Number(minute), 0, milliseconds);
  if (!named) return { at: instantIn(zone, wallClock) };
  const offset = offsetNamed(named, wallClock, zone);
  if (offset !== undefined) return { at: wallClock - offset };
  return { at: instantIn(zone, wallClock), unknownZone: named.toUpperCase() };
}

import { TZDate } from "@date-fns/tz";
import * as z from "zod";
import { fold } from "../../../platform/text.ts";
import { DAY, MINUTE } from "../../../platform/time.ts";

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

const CLOCK =
  /(?:t|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(?:([ap])\.?m\.?)? ?(z|(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?|[a-z]{3,4})?$/;

const MAX_DATE_LENGTH = 80;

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
  const text = fold(cell)
    .replace(CLOCK, "")
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  // A spreadsheet's day number, left by a date cell that lost its format.
  if (/^\d{5}(\.\d+)?$/.test(text)) {
    return both(new Date(Date.UTC(1899, 11, 30) + Number(text) * DAY).toISOString().slice(0, 10));
  }
  const numbers = text.match(/\d+/g) ?? [];
  const [first = "", second = "", third = ""] = numbers;
  const words = text.match(/[a-z]{3,}/g) ?? [];
  const month = MONTHS.findIndex((name) => words.some((word) => name.startsWith(word))) + 1;
  if (month > 0 && numbers.length === 2) {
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

/** The instant of a cell whose day has been read. With no offset of its own, it is in `zone`. */
export function instantOf(cell: string, day: string, zone: string): number {
  const [, hour = 0, minute = 0, second = 0, half, offset = ""] = CLOCK.exec(fold(cell)) ?? [];
  const hours = half ? (Number(hour) % 12) + (half === "p" ? 12 : 0) : Number(hour);
  const [year = 0, month = 1, date = 1] = day.split("-").map(Number);
  const wallClock = [year, month - 1, date, hours, Number(minute)] as const;
  const milliseconds = Math.round(Number(second) * 1000);
  if (!/^(z$|utc|gmt|[+-])/.test(offset)) {
    return new TZDate(...wallClock, zone).getTime() + milliseconds;
  }
  const [, sign, offsetHours = 0, offsetMinutes = 0] = /([+-])(\d\d?):?(\d\d)?$/.exec(offset) ?? [];
  const ahead = (Number(offsetHours) * 60 + Number(offsetMinutes)) * (sign === "-" ? -1 : 1);
  return Date.UTC(...wallClock) + milliseconds - ahead * MINUTE;
}

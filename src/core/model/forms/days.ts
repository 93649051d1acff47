import { DAY } from "../../../platform/time.ts";
import { readingsOf } from "../../kernel/tabular/dates.ts";
import { Fault } from "./fault.ts";

/** An earlier date of birth is a slip, such as 11 typed for 2011. */
export const FIRST_BIRTHDAY = "1900-01-01";

const NOT_A_DATE = new Fault("invalid_format", "Must be a date, such as 2006-01-31.");

/** A day as `YYYY-MM-DD`, from any way of writing it that has the whole year and one meaning. */
export function readDate(text: string, { isBirth }: { isBirth: boolean }): string | Fault {
  if (/^0\d{3}-\d\d-\d\d$/.test(text)) {
    return new Fault("too_small", "Write the year in full, such as 2006.");
  }
  const now = Date.now();
  const { dmy, mdy } = readingsOf(text, now);
  const day = dmy ?? mdy;
  if (!day || (mdy && mdy !== day) || !/\p{Nd}{4}/u.test(text)) return NOT_A_DATE;
  if (/^\d{5}(\.\d+)?$/.test(text)) return NOT_A_DATE;
  if (!isBirth) return day;
  if (day < FIRST_BIRTHDAY) return new Fault("too_small", "Check the year: it is before 1900.");
  // It is already tomorrow somewhere.
  const isToCome = Date.parse(day) > now + DAY;
  return isToCome ? new Fault("too_big", "A date of birth cannot be in the future.") : day;
}

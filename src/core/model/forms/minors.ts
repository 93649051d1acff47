import { type SQL, sql } from "drizzle-orm";
import type { EventRow } from "../events/tables.ts";
import { registrations } from "../registrations/tables.ts";
import { answerSql } from "./answer-sql.ts";
import { FIRST_BIRTHDAY } from "./days.ts";
import type { Answers, Form } from "./definition.ts";

/** An event with no start yet is taken to open today. */
export interface Occasion {
  event: Pick<EventRow, "startsAt" | "timeZone">;
  now: number;
}

/** What a minor must answer, whatever the questions' own rules say. */
export const GUARDIAN_KEYS: readonly string[] = ["guardianName", "guardianEmail"];

const dayFormats = new Map<string, Intl.DateTimeFormat>();

/** The last date of birth that makes someone `adultAge` on the opening day, in the event's zone. */
function lastAdultBirthday({ event: { startsAt, timeZone }, now }: Occasion, age: number): string {
  const format = dayFormats.get(timeZone) ?? new Intl.DateTimeFormat("en-US", { timeZone });
  dayFormats.set(timeZone, format);
  const [month = "", day = "", year] = format.format(startsAt ?? now).split("/");
  return `${Number(year) - age}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
}

/**
 * A date of birth outranks a stated age, unless it is one of the impossible ones that 0.1.0 stored.
 * Someone who gave neither is not known to be a minor.
 */
export function isMinor(
  occasion: Occasion,
  { adultAge }: Pick<Form, "adultAge">,
  { age, dateOfBirth }: Answers,
): boolean {
  if (adultAge === null) return false;
  if (typeof dateOfBirth === "string" && dateOfBirth >= FIRST_BIRTHDAY) {
    return dateOfBirth > lastAdultBirthday(occasion, adultAge);
  }
  return typeof age === "number" && age < adultAge;
}

/** `isMinor` for the row of `registrations` in scope. Never null. */
export function minorSql(occasion: Occasion & { event: { forms: readonly Form[] } }): SQL<number> {
  const limits = occasion.event.forms.flatMap(({ key, adultAge }) =>
    adultAge === null ? [] : [{ key, adultAge, born: lastAdultBirthday(occasion, adultAge) }],
  );
  const born = answerSql("dateOfBirth");
  return sql`exists (
    select 1 from json_each(${JSON.stringify(limits)}) as adult
    where adult.value ->> 'key' = ${registrations.form} and coalesce(
      iif(${born} >= ${sql.raw(`'${FIRST_BIRTHDAY}'`)}, ${born} > adult.value ->> 'born', null),
      ${answerSql("age")} < adult.value ->> 'adultAge'))`;
}

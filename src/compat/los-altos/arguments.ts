// Reads fields as the original's parser does: loosely, and reporting only the first failure.
import { invalidField, type Refusal } from "../../core/kernel/refusals.ts";
import type { Exchange } from "../../http/exchange.ts";
import { emailAddress } from "../../platform/text.ts";
import { type Fields, readBodyFields } from "../framework/fields.ts";

export type Value = string | number | boolean | null;

export type Values = Readonly<Record<string, Value>>;

export type Reader = (given: unknown, name: string) => Value;

export const MISSING =
  "Missing required parameter in the JSON body or the post body or the query string";

/** The code of a field error that already has the original's name and wording. */
export const AS_WORDED = "as_worded";

export const bad = (name: string, message: string): Refusal =>
  invalidField(name, message, AS_WORDED);

const quoted = (given: unknown): string =>
  typeof given === "string" ? `'${given}'` : JSON.stringify(given);

export function text(given: unknown, name: string): string {
  if (typeof given !== "string") throw bad(name, "Argument must be a string");
  if (given.trim() === "") throw bad(name, "String cannot be empty");
  return given.trim();
}

export function email(given: unknown, name: string): string {
  const address = emailAddress.safeParse(text(given, name)).data;
  if (address === undefined) throw bad(name, "String does not match regex for email");
  return address;
}

export const integer: Reader = (given, name) => {
  const number = typeof given === "string" && /^\s*[+-]?\d+\s*$/.test(given) ? +given : given;
  if (typeof number === "number" && Number.isSafeInteger(number)) return number;
  throw bad(name, `invalid literal for int() with base 10: ${quoted(given)}`);
};

export const boolean: Reader = (given, name) => {
  const word = typeof given === "object" ? "" : String(given).toLowerCase();
  if (["true", "1", "false", "0"].includes(word)) return word === "true" || word === "1";
  throw bad(name, `Invalid literal for boolean(): ${quoted(given)}`);
};

export function oneOf(enumName: string, words: readonly string[]): Reader {
  return (given, name) => {
    if (typeof given === "string" && words.includes(given)) return given;
    throw bad(name, `${quoted(given)} is not a valid ${enumName}`);
  };
}

export async function readFields(exchange: Exchange): Promise<Fields> {
  return { ...exchange.req.query(), ...(await readBodyFields(exchange)) };
}

export async function readRequired<Read>(
  exchange: Exchange,
  name: string,
  read: (given: unknown, name: string) => Read,
): Promise<Read> {
  const given = (await readFields(exchange))[name];
  if (given === undefined || given === null) throw bad(name, MISSING);
  return read(given, name);
}

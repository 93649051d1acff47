// MongoDB's update operators, one key at a time.
import { type Modifier, update } from "mingo/updater";
import * as z from "zod";
import { type Document, isPlainPath, wordsIn } from "../../core/for-compat/lcs/pipeline.ts";
import { invalidField } from "../../core/kernel/refusals.ts";
import { isRecord } from "../framework/fields.ts";

const MAX_KEYS = 200;
const MAX_LEVELS = 8;
/** Setting an item beyond a list's end fills the gap with nulls. */
const LONGEST_GAP = 100;

const OPERATORS = [
  "$set",
  "$unset",
  "$inc",
  "$mul",
  "$min",
  "$max",
  "$push",
  "$addToSet",
  "$pull",
  "$pullAll",
  "$pop",
] as const;

/** What may stand inside a value. None of these runs code or a pattern. */
const MODIFIERS = "$each $position $slice $sort $eq $ne $in $nin $lt $lte $gt $gte".split(" ");

export interface Update {
  operator: string;
  path: string;
  value: unknown;
}

export const mongoDocument = z.custom<Document>(isRecord, "Must be an object.");

export const updatesSchema = z
  .partialRecord(z.enum(OPERATORS), mongoDocument)
  .transform((updates): Update[] =>
    Object.entries(updates).flatMap(([operator, keys]) =>
      Object.entries(keys).map(([path, value]) => ({ operator, path, value })),
    ),
  )
  .refine(({ length }) => length <= MAX_KEYS, `Change at most ${MAX_KEYS} keys at once.`);

export const fieldOf = ({ path }: Update): string => path.split(".")[0] ?? "";

/** Whether the path enters a list by anything but an index in it or near its end. */
function overshoots(value: unknown, [part, ...rest]: readonly string[]): boolean {
  if (part === undefined) return false;
  if (!Array.isArray(value)) return isRecord(value) && overshoots(value[part], rest);
  const isNear = /^\d+$/.test(part) && Number(part) <= value.length + LONGEST_GAP;
  return !isNear || overshoots(value[Number(part)], rest);
}

/** What the update makes of its top-level field, which is `current` now. */
export function applied(change: Update, current: unknown): unknown {
  const { operator, path, value } = change;
  const parts = path.split(".");
  const isPlainKey = (key: string): boolean =>
    key.startsWith("$") ? MODIFIERS.includes(key) : isPlainPath(key);
  const isPlain =
    parts.length <= MAX_LEVELS &&
    parts.every((part) => part !== "" && !part.startsWith("$")) &&
    [path, ...wordsIn(value).keys].every(isPlainKey);
  if (!isPlain || overshoots(current, parts.slice(1)))
    throw invalidField(path, "This cannot name a field.");
  const field = fieldOf(change);
  const document: Document = current === undefined ? {} : { [field]: structuredClone(current) };
  try {
    const modifier = { [operator]: { [path]: operator === "$unset" ? "" : value } };
    update(
      document,
      modifier as Modifier<Document>,
      [],
      {},
      { queryOptions: { scriptEnabled: false } },
    );
  } catch {
    throw invalidField(path, `${operator} does not fit this value.`);
  }
  return document[field];
}

import * as z from "zod";
import { MAX_NOTES } from "../../core/features/door/notes.ts";

// The original casts what it is sent to each field's type, and its clients rely on that.

export function numberIfNumeric(value: unknown): unknown {
  return typeof value === "string" && /^\s*-?\d+(\.\d+)?\s*$/.test(value) ? Number(value) : value;
}

export function booleanIfSpelt(value: unknown): unknown {
  return value === "true" || value === "false" ? value === "true" : value;
}

export const asInteger = z.preprocess(numberIfNumeric, z.int());

export const asBoolean = z.preprocess(booleanIfSpelt, z.boolean());

/** Unix milliseconds, up to the end of the year 9999. */
export const asTime = z.preprocess(numberIfNumeric, z.int().min(0).max(253_402_300_799_999));

/** An id or a code. An object here would be a query operator in the original. */
export const asName = z.string().min(1).max(320);

export const noteList = z.array(z.string().max(500)).max(MAX_NOTES);

/** A null empties the field. */
export function orEmpty<Value>(schema: z.ZodType<Value>, empty: Value): z.ZodType<Value> {
  return schema.nullable().transform((value) => value ?? empty);
}

import type { FieldError } from "../../kernel/refusals.ts";

export const MAX_ANSWERS_BYTES = 200_000;

export const MAX_EXTRAS_BYTES = 32_000;

export const bytesOf = (value: object): number => Buffer.byteLength(JSON.stringify(value));

export function tooManyBytes(field: string, limit: number): FieldError {
  const message = `Together these may take at most ${limit.toLocaleString("en-US")} bytes.`;
  return { field, code: "too_big", message };
}

export function oversize(field: string, value: object, limit: number): FieldError[] {
  return bytesOf(value) <= limit ? [] : [tooManyBytes(field, limit)];
}

// Cloudflare's limits on D1. Each operation keeps within them by bounds of its own. The checks here
// are for what slips through, so that it is refused by name, and locally just as in production.

/** Of a row, a string or a bound parameter. */
const MAX_VALUE_BYTES = 2_000_000;

/** An invocation has 1,000 queries, and it is not confirmed that a batch counts as one. */
const MAX_BATCH_STATEMENTS = 900;

/** D1 would not take the batch, so none of it was done. */
export class TooMuchForD1 extends Error {}

export function fitsD1(value: unknown, bytesToSpare = 0): boolean {
  const room = MAX_VALUE_BYTES - bytesToSpare;
  // A code unit takes at most three bytes, which spares most values the count.
  if (typeof value !== "string" || value.length * 3 <= room) return true;
  return Buffer.byteLength(value) <= room;
}

export function checkParameters(params: readonly unknown[]): void {
  if (!params.every((param) => fitsD1(param))) throw new TooMuchForD1("A parameter is too long.");
}

export function checkBatch({ length }: readonly unknown[]): void {
  if (length > MAX_BATCH_STATEMENTS) throw new TooMuchForD1(`A batch has ${length} statements.`);
}

export function throwIfTooBig(error: unknown): void {
  if (String(error).includes("SQLITE_TOOBIG")) throw new TooMuchForD1(String(error));
}

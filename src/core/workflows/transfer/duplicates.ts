import type { EventContext } from "../../kernel/context.ts";
import { Fault } from "../../model/forms/values.ts";
import { formOfRow, type Reading, readStamp } from "./rows.ts";

/**
 * Of several rows for one person the later counts: by their times, since Typeform lists the newest
 * first, or else by their lines. Gives the line that counts for each line that does not.
 */
export function supersededLines(ctx: EventContext, reading: Reading): Map<number, number> {
  const superseded = new Map<number, number>();
  for (const sameAddress of reading.layout.survey.repeats) {
    const byKind = Map.groupBy(sameAddress, ({ form }) => formOfRow(reading, form)?.kind);
    for (const rows of byKind.values()) {
      const timed = rows.flatMap(({ line, stamp }) => {
        const time = stamp && readStamp(ctx, stamp, reading);
        return time && !(time instanceof Fault) ? [{ line, at: time.at }] : [];
      });
      const inOrder = timed.length === rows.length ? timed.sort((a, b) => a.at - b.at) : rows;
      const [latest = 0, ...earlier] = inOrder.map(({ line }) => line).reverse();
      for (const line of earlier) superseded.set(line, latest);
    }
  }
  return superseded;
}

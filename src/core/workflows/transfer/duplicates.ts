import type { EventContext } from "../../kernel/context.ts";
import { Fault } from "../../model/forms/values.ts";
import { statusNamed } from "./other-tools.ts";
import { formOfRow, type Reading, readStamp } from "./rows.ts";
import type { Repeat } from "./survey.ts";

/** By their times, since Typeform lists the newest first, or else by their lines. */
function latestLine(ctx: EventContext, reading: Reading, rows: readonly Repeat[]): number {
  const timed = rows.flatMap(({ line, stamp }) => {
    const time = stamp && readStamp(ctx, stamp, reading);
    return time && !(time instanceof Fault) ? [{ line, at: time.at }] : [];
  });
  const inOrder = timed.length === rows.length ? timed.sort((a, b) => a.at - b.at) : rows;
  return inOrder.at(-1)?.line ?? 0;
}

/**
 * Of several rows for one person the later counts, but an invitation or a half-filled form never
 * replaces a finished one. Gives the line that counts for each line that does not.
 */
export function supersededLines(ctx: EventContext, reading: Reading): Map<number, number> {
  const superseded = new Map<number, number>();
  for (const sameAddress of reading.layout.survey.repeats) {
    const byKind = Map.groupBy(sameAddress, ({ form }) => formOfRow(reading, form)?.kind);
    for (const rows of byKind.values()) {
      const finished = rows.filter(({ status = "" }) => statusNamed(status) !== "draft");
      const latest = latestLine(ctx, reading, finished.length > 0 ? finished : rows);
      for (const { line } of rows) if (line !== latest) superseded.set(line, latest);
    }
  }
  return superseded;
}

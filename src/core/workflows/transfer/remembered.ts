// An import keeps how its columns were matched, for the next file with much the same headers.
import type { Import, Remembered } from "../../features/transfer/tables.ts";
import { headerKey } from "../../kernel/tabular/read.ts";
import type { Column } from "./headers.ts";

const keyOf = (header: string): string => headerKey(header.slice(0, 200)).slice(0, 200);

/** `settled` has the positions that someone chose for. Any other unused column stays open. */
export function rememberColumns(
  columns: readonly Column[],
  settled: ReadonlySet<number>,
): Remembered["columns"] {
  return columns.map(({ header, field, choice }, index) => ({
    key: keyOf(header),
    ...((field || settled.has(index)) && { field, choice }),
  }));
}

export interface Recalled {
  from: Import;
  /** By position in the new file. */
  matches: Map<number, { field: string | null; choice?: string | undefined }>;
}

/** From the first of `earlier` with which these headers have more than half in common. */
export function recall(
  earlier: readonly Import[],
  headers: readonly string[],
): Recalled | undefined {
  const keys = earlier.length > 0 ? headers.map(keyOf) : [];
  for (const from of earlier) {
    const named = from.remembered.columns.filter(({ key }) => key !== "");
    const byKey = Map.groupBy(named, ({ key }) => key);
    // The second of two equal headers takes what the second had.
    const found = keys.map((key) => byKey.get(key)?.shift());
    if (found.filter(Boolean).length * 2 <= Math.max(named.length, keys.filter(Boolean).length))
      continue;
    const matches: Recalled["matches"] = new Map();
    for (const [index, column] of found.entries()) {
      if (column?.field !== undefined)
        matches.set(index, { field: column.field, choice: column.choice });
    }
    return { from, matches };
  }
  return undefined;
}

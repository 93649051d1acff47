// D1's export turns a typed `\n` into a line break in a text that also has a real one, rounds
// integers beyond 2^53, and replaces bytes that are not UTF-8. So each value that may have been
// altered is read again from D1, as bytes.
import type { DatabaseSync } from "node:sqlite";
import { progress } from "../progress.ts";
import type { RemoteDatabase } from "./remote-database.ts";
import { columnsOf, quoted } from "./schema.ts";

interface Doubt {
  rowid: number;
  /** The row's primary key, as a JSON array. An export does not keep rowids. */
  key: string;
  bytes: Uint8Array;
  /** The value, unless it is a text. */
  number: number | null;
}

interface LiveValue {
  position: number;
  type: string;
  [part: `hex${number}`]: string;
}

/** D1 makes no string above 2,000,000 bytes, so a value's hex comes in three parts. */
const PARTS = [0, 1, 2];
const PART_BYTES = 900_000;

const GROUP_BYTES = 2_000_000;
const GROUP_ROWS = 2000;

function* groupsOf(doubts: Iterable<Doubt>): Generator<Doubt[]> {
  let group: Doubt[] = [];
  let size = 0;
  for (const doubt of doubts) {
    group.push(doubt);
    size += doubt.bytes.length + 2 * doubt.key.length;
    if (size < GROUP_BYTES && group.length < GROUP_ROWS) continue;
    yield group;
    [group, size] = [[], 0];
  }
  if (group.length > 0) yield group;
}

/** Two values that this makes equal are exported alike. */
function asExported(type: string, bytes: Uint8Array): string | number {
  const text = Buffer.from(bytes).toString();
  return type === "text" ? text.replaceAll("\n", "\\n").replaceAll("\r", "\\r") : Number(text);
}

/** Gives how many of the column's doubtful values had changed in D1 since the export. */
async function settleColumn(
  copy: DatabaseSync,
  live: RemoteDatabase,
  [table, position]: [string, number],
  advance: (done: number) => void,
): Promise<number> {
  const name = quoted(columnsOf(copy, table)[position] ?? "");
  const column = `t.${name}`;
  const keys = columnsOf(copy, table, "pk > 0").map((key) => `t.${quoted(key)}`);
  const doubts = copy.prepare(`select t.rowid as rowid, json_array(${keys}) as key,
      cast(${column} as blob) as bytes,
      iif(typeof(${column}) = 'text', null, cast(${column} as real)) as number
    from temp.doubts cross join ${quoted(table)} t on t.rowid = row_id
    where table_name = ? and position = ?`);
  const correct = copy.prepare(`update ${quoted(table)}
    set ${name} = iif(:type = 'text', cast(:bytes as text), cast(:bytes as integer))
    where rowid = :rowid`);
  const parts = PARTS.map(
    (part) =>
      `hex(substr(cast(${column} as blob), ${1 + part * PART_BYTES}, ${PART_BYTES})) as hex${part}`,
  );
  const sameKey = keys.map((key, index) => `${key} = wanted.value ->> ${index}`).join(" and ");
  const read = `select wanted.key as position, typeof(${column}) as type, ${parts}
    from json_each(?) wanted cross join ${quoted(table)} t on ${sameKey || "false"}`;

  let changed = 0;
  for (const group of groupsOf(
    doubts.iterate(table, position) as Iterable<unknown> as Iterable<Doubt>,
  )) {
    const found = await live.query<LiveValue>(read, `[${group.map(({ key }) => key)}]`);
    const byPosition = new Map(found.map((value) => [value.position, value]));
    for (const [index, doubt] of group.entries()) {
      const value = byPosition.get(index);
      // A real number is exported exactly, however large.
      if (value?.type === "real") continue;
      const bytes = Buffer.from(PARTS.map((part) => value?.[`hex${part}`]).join(""), "hex");
      const exported = doubt.number ?? asExported("text", doubt.bytes);
      if (!value || asExported(value.type, bytes) !== exported) changed++;
      else if (!bytes.equals(doubt.bytes))
        correct.run({ type: value.type, bytes, rowid: doubt.rowid });
    }
    advance(group.length);
  }
  return changed;
}

/** Corrects the values that `loadDump` listed as doubtful. */
export async function restoreExactValues(copy: DatabaseSync, live: RemoteDatabase): Promise<void> {
  const columns = copy
    .prepare("select table_name, position, count(*) as size from temp.doubts group by 1, 2")
    .all() as { table_name: string; position: number; size: number }[];
  const total = columns.reduce((sum, { size }) => sum + size, 0);
  const advance = progress("Values checked", total);
  copy.exec("begin");
  for (const { table_name: table, position } of columns) {
    const changed = await settleColumn(copy, live, [table, position], advance);
    if (changed === 0) continue;
    console.warn(
      `${changed} of ${table}.${columnsOf(copy, table)[position]} changed while the backup ran, ` +
        "and could not be checked. A \\n that was typed there is a line break in the backup.",
    );
  }
  copy.exec("commit");
}

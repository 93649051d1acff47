// drizzle works out what each column is for every row again, and builds objects that are slow to
// read. That was a sixth of the time of a long list, so here it is worked out once for a result.
import { Column, type DriverValueDecoder, getTableName, is, SQL, Subquery } from "drizzle-orm";
import type { PreparedQuery } from "drizzle-orm/session";

type Field = Column | SQL | SQL.Aliased | Subquery;

interface Selected {
  path: string[];
  field: Field;
  /** Its place in a row of the result. */
  index: number;
}

/** What drizzle keeps on a prepared query, and its types do not show. */
interface Selecting {
  fields?: Omit<Selected, "index">[];
  joinsNotNullableMap?: Record<string, boolean>;
}

type Reader = (values: unknown[]) => unknown;

export type Decoder = DriverValueDecoder<unknown, unknown>;

export function decoderOf(field: Field): Decoder {
  if (is(field, Column)) return field;
  if (is(field, Subquery)) return decoderOf(field._.sql);
  return Reflect.get(is(field, SQL) ? field : field.sql, "decoder");
}

function valueReader({ field, index }: Selected): Reader {
  const decoder = decoderOf(field);
  return (values) => (values[index] === null ? null : decoder.mapFromDriverValue(values[index]));
}

/** By drizzle's rule, a group from one outer-joined table is null where its first column is. */
function absenceShownBy(group: Selected[], query: Selecting): number | undefined {
  const columns = group.flatMap(({ path, field, index }) =>
    path.length === 2 && is(field, Column) ? [{ table: getTableName(field.table), index }] : [],
  );
  const [first] = columns;
  const isOuter = first && query.joinsNotNullableMap?.[first.table] === false;
  return isOuter && columns.every(({ table }) => table === first.table) ? first.index : undefined;
}

/** Reads fields whose paths agree up to `depth`. */
function groupReader(group: Selected[], depth: number, query: Selecting): Reader {
  const [only] = group;
  if (only?.path.length === depth) return valueReader(only);
  const members = Array.from(
    Map.groupBy(group, ({ path }) => path[depth] ?? ""),
    ([name, inner]) => ({ name, read: groupReader(inner, depth + 1, query) }),
  );
  const nullMarker = depth === 1 ? absenceShownBy(group, query) : undefined;
  // V8 turns an object that grows by many keys into a hash table. A copy keeps its fixed layout.
  const blank = Object.fromEntries(members.map(({ name }) => [name, null]));
  return (values) => {
    if (nullMarker !== undefined && values[nullMarker] === null) return null;
    const row: Record<string, unknown> = { ...blank };
    for (const { name, read } of members) row[name] = read(values);
    return row;
  };
}

/** A builder's result, from its reply in a batch. */
export function decodeRows(prepared: PreparedQuery, reply: D1Result): unknown {
  const query = prepared as Selecting;
  if (!query.fields) return prepared.mapResult(reply, true);
  const fields = query.fields.map((field, index) => ({ ...field, index }));
  const read = groupReader(fields, 0, query);
  return reply.results.map((row) => read(Object.values(row as object)));
}

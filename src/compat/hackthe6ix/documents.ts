import type * as z from "zod";
import { fromMongo } from "../../core/for-compat/shared/mongo.ts";
import type { Translator } from "../../core/for-compat/shared/translate.ts";
import type { Catalogue } from "../../core/kernel/filters/catalogue.ts";
import type { Filter, Test } from "../../core/kernel/filters/filter.ts";
import { type Fields, isRecord } from "../framework/fields.ts";
import { writeDenied } from "./errors.ts";

/** One field of a document. Whatever it does not declare is denied. */
export interface Property<Row> {
  /** Null or nothing leaves the field out. */
  read?(row: Row): unknown;
  /** Checks and casts a value that is written. A null empties the field. */
  write?: z.ZodType;
  /** `noFlatten` leaves it alone unless it is named. */
  sticky?: true;
  /** The catalogue's field that filters and sorts by it. */
  stored?: string;
  /** For a filter that is more than a test of `stored`. */
  filter?(test: Test): Filter;
}

/** By dotted path. */
export type Properties<Row> = Readonly<Record<string, Property<Row>>>;

/** Cast values, by dotted path. */
export type Changes = Readonly<Record<string, unknown>>;

type Document = Record<string, unknown>;

export function propertyAt<Row>(
  properties: Properties<Row>,
  path: string,
): Property<Row> | undefined {
  return Object.hasOwn(properties, path) ? properties[path] : undefined;
}

export function nest(entries: Iterable<readonly [string, unknown]>): Document {
  const document: Document = {};
  for (const [path, value] of entries) {
    if (value === undefined || value === null) continue;
    const names = path.split(".");
    const leaf = names.pop() ?? path;
    let group = document;
    for (const name of names) {
      if (!isRecord(group[name])) group[name] = {};
      group = group[name] as Document;
    }
    group[leaf] = value;
  }
  return document;
}

type Reader<Row> = (row: Row) => unknown;

/** Reads the field whose path is the first `depth` names of each of these. */
function readerOf<Row>(
  fields: { names: string[]; read: Reader<Row> }[],
  depth: number,
): Reader<Row> {
  const own = fields.find(({ names }) => names.length === depth)?.read;
  const below = fields.filter(({ names }) => names.length > depth);
  if (own && below.length === 0) return own;
  const members = Array.from(
    Map.groupBy(below, ({ names }) => names[depth] ?? ""),
    ([name, inner]) => ({ name, read: readerOf(inner, depth + 1) }),
  );
  return (row) => {
    const given = own?.(row);
    let group: Document | undefined = isRecord(given) ? { ...given } : undefined;
    for (const { name, read } of members) {
      const value = read(row);
      if (value === undefined || value === null) continue;
      group ??= {};
      group[name] = value;
    }
    return group ?? given;
  };
}

/** `toDocument` for many rows: the paths are taken apart once. */
export function documentMaker<Row>(properties: Properties<Row>): (row: Row) => Document {
  const fields = Object.entries(properties).flatMap(([path, { read }]) =>
    read ? [{ names: path.split("."), read }] : [],
  );
  const read = readerOf(fields, 0);
  return (row) => (read(row) ?? {}) as Document;
}

export function toDocument<Row>(properties: Properties<Row>, row: Row): Document {
  return nest(Object.entries(properties).map(([path, { read }]) => [path, read?.(row)]));
}

/** The leaves of nested changes. A dotted key would go round the checks of its group. */
export function leavesOf(changes: Fields, prefix = ""): [string, unknown][] {
  return Object.entries(changes).flatMap(([key, value]): [string, unknown][] => {
    const path = prefix + key;
    if (/[.$]/.test(key)) throw writeDenied(path, "Nest the changes, and use no operator.");
    return isRecord(value) ? leavesOf(value, `${path}.`) : [[path, value]];
  });
}

/** With `replace`, the writable fields that a named group leaves out are emptied. */
export function readChanges<Row>(
  properties: Properties<Row>,
  given: Fields,
  replace = false,
): Changes {
  const emptied = Object.entries(properties)
    .filter(([path, { write, sticky }]) => {
      const [group = "", ...rest] = path.split(".");
      return replace && write && !sticky && rest.length > 0 && isRecord(given[group]);
    })
    .map(([path]) => [path, null] as const);
  const cast = [...new Map([...emptied, ...leavesOf(given)])].map(([path, value]) => {
    const parsed = propertyAt(properties, path)?.write?.safeParse(value);
    if (!parsed) throw writeDenied(path, "There is no such field that you can write.");
    if (!parsed.success) throw writeDenied(path, parsed.error.issues[0]?.message ?? "Not valid.");
    return [path, parsed.data];
  });
  return Object.fromEntries(cast);
}

/** Spells `{internal: {notes}}` as `{"internal.notes"}`. */
function withDottedPaths(query: unknown, prefix = ""): unknown {
  if (!isRecord(query)) return query;
  const entries = Object.entries(query).flatMap(([key, value]): [string, unknown][] => {
    if (key.startsWith("$")) {
      return [
        [prefix + key, Array.isArray(value) ? value.map((each) => withDottedPaths(each)) : value],
      ];
    }
    const isGroup = isRecord(value) && Object.keys(value)[0]?.startsWith("$") === false;
    return isGroup
      ? Object.entries(withDottedPaths(value, `${prefix}${key}.`) as Fields)
      : [[prefix + key, value]];
  });
  return Object.fromEntries(entries);
}

export function readFilter<Row>(
  properties: Properties<Row>,
  catalogue: Catalogue,
  query: unknown,
): Filter {
  const translate: Translator = (path, test) => {
    const { filter, stored } = propertyAt(properties, path) ?? {};
    return filter?.(test) ?? (stored === undefined ? undefined : { field: stored, ...test });
  };
  return fromMongo({ catalogue, translate }, withDottedPaths(query));
}

/** The test with each value that it compares to spelt as the core spells it. */
export function respelt(test: Test, spell: (value: unknown) => unknown): Test {
  if (["exists", "size", "matches", "contains"].includes(test.op)) return test;
  const { value } = test;
  return { ...test, value: Array.isArray(value) ? value.map(spell) : spell(value) } as Test;
}

/** A field that is read, filtered and sorted as one of the row's own. */
export function column<Row>(key: keyof Row & string, write?: z.ZodType): Property<Row> {
  return { read: (row) => row[key], stored: key, ...(write && { write }) };
}

/** The changes under the core's names, for properties that are columns. */
export function byColumn<Row>(properties: Properties<Row>, changes: Changes): Partial<Row> {
  const renamed = Object.entries(changes).map(([path, value]) => [properties[path]?.stored, value]);
  return Object.fromEntries(renamed);
}

import type { DatabaseSync } from "node:sqlite";

export interface SchemaEntry {
  type: string;
  name: string;
  sql: string;
}

/** Everything but SQLite's and Cloudflare's own tables. */
export const SCHEMA = `select type, name, sql from sqlite_master
  where sql is not null and name not glob 'sqlite_*' and name not glob '_cf_*'`;

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export const rename = (from: string, to: string): string =>
  `alter table ${quoted(from)} rename to ${quoted(to)}`;

/** The SQL for a row's size, which SQLite knows without reading the values. */
export const rowBytes = (columns: readonly string[]): string =>
  columns.map((name) => `ifnull(octet_length(${quoted(name)}), 0)`).join(" + ");

export const schemaOf = (database: DatabaseSync): SchemaEntry[] =>
  database.prepare(SCHEMA).all() as unknown as SchemaEntry[];

export const ofType = (schema: readonly SchemaEntry[], ...types: string[]): SchemaEntry[] =>
  types.flatMap((wanted) => schema.filter(({ type }) => type === wanted));

export function columnsOf(database: DatabaseSync, table: string, where = "true"): string[] {
  const columns = database.prepare(`select name from pragma_table_info(?) where ${where}`);
  return columns.all(table).map(({ name }) => String(name));
}

/** D1 cannot turn foreign keys off, so a table must be filled after those that it refers to. */
export function parentsFirst(schema: readonly SchemaEntry[]): string[] {
  const ordered: string[] = [];
  let waiting = ofType(schema, "table");
  while (waiting.length > 0) {
    const names = waiting.map(({ name }) => name);
    const blocked = waiting.filter(({ name, sql }) =>
      [...sql.matchAll(/\breferences\s+\W?(\w+)/gi)].some(
        ([, parent = ""]) => parent !== name && names.includes(parent),
      ),
    );
    if (blocked.length === waiting.length) throw new Error(`Foreign keys form a ring: ${names}.`);
    for (const table of waiting) if (!blocked.includes(table)) ordered.push(table.name);
    waiting = blocked;
  }
  return ordered;
}

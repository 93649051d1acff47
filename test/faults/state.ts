// Copies the stored state, puts it back, and compares it across runs.
import { env } from "../support/workerd.ts";

/** No path under test writes the forms, and they are most of the bytes. */
const LEFT_OUT = /^(_cf_|sqlite_|d1_migrations$|forms$)/;

/** They record attempts, not results. What they allow shows in the replies. */
const BOOKKEEPING = ["throttles", "idempotency_keys", "session_rotations"];

/** Random, or counters whose value means nothing. */
const ARBITRARY_COLUMNS = ["hash", "code", "sequence", "revision"];

let columnsByTable: Record<string, string[]> | undefined;

async function readColumns() {
  const { results } = await env.DB.prepare(
    "select name from sqlite_master where type = 'table'",
  ).all();
  const tables = results.map(({ name }) => name).filter((name) => !LEFT_OUT.test(name));
  const infos = await env.DB.batch(
    tables.map((name) => env.DB.prepare(`pragma table_info(${name})`)),
  );
  return Object.fromEntries(
    tables.map((table, index) => [table, infos[index].results.map(({ name }) => name)]),
  );
}

/** Every table's rows as JSON text, by the table's name. */
export async function readTables() {
  columnsByTable ??= await readColumns();
  const selection = Object.entries(columnsByTable).map(
    ([table, columns]) =>
      `(select json_group_array(json_array("${columns.join('", "')}")) from ${table}) as ${table}`,
  );
  return env.DB.prepare(`select ${selection.join(", ")}`).first();
}

export async function restoreTables(wanted) {
  const present = await readTables();
  const differs = (table) => table !== "events" && wanted[table] !== present[table];
  const changed = Object.keys(wanted).filter(differs);
  const empty = (table) => env.DB.prepare(`delete from ${table}`);
  const fill = (table) => {
    const values = columnsByTable[table].map((_, index) => `value ->> ${index}`);
    return env.DB.prepare(`insert into ${table} select ${values} from json_each(?)`).bind(
      wanted[table],
    );
  };
  // The events are away meanwhile, so that no trigger moves their seat counters.
  await env.DB.batch([
    env.DB.prepare("pragma defer_foreign_keys = on"),
    ...["events", ...changed].map(empty),
    ...[...changed, "events"].map(fill),
    env.DB.prepare("delete from forms where event_id not in (select id from events)"),
  ]);
}

const fileKeysIn = ({ registrations, named_files }) =>
  `${registrations}${named_files}`.match(/(events|named)\/[0-9a-f]{24}\/[\w/.]+/g) ?? [];

/** The text of each file that a row names, by key. A missing one is `undefined`. */
export async function readFiles(tables) {
  const read = async (key) => [key, await (await env.FILES.get(key))?.text()];
  return Object.fromEntries(await Promise.all(fileKeysIn(tables).map(read)));
}

export async function restoreFiles(files) {
  for (const [key, text] of Object.entries(files)) await env.FILES.put(key, text);
}

/** The tables that differ from `start`, without the ids, instants and secrets that each run makes anew. */
export function changesSince(start, tables) {
  const known = Object.values(start).join();
  const blurred = (value, column) =>
    ARBITRARY_COLUMNS.includes(column)
      ? "(any)"
      : String(value)
          .replaceAll(/scrypt\$\S+|\b[0-9a-f]{24,}\b/g, (made) =>
            known.includes(made) ? made : "(new)",
          )
          .replaceAll(/\b[0-9a-f]{8}(-[0-9a-f]{4,12}){4}\b/g, "(uuid)")
          .replaceAll(/\b\d{13}\b/g, "(instant)")
          .replaceAll(/token=[\w.-]+/g, "token=(new)");
  const rowsOf = (table) => {
    const columns = columnsByTable[table];
    const rows = JSON.parse(tables[table])
      .map((row) =>
        columns.map((column, index) => `${column}=${blurred(row[index], column)}`).join(" "),
      )
      .sort();
    // Staff who send a request twice are on record twice, even where the second changed nothing.
    return table === "audit_trail" ? [...new Set(rows)] : rows;
  };
  const changed = Object.keys(tables).filter(
    (table) => tables[table] !== start[table] && !BOOKKEEPING.includes(table),
  );
  return Object.fromEntries(changed.map((table) => [table, rowsOf(table)]));
}

/** How many rows each table has gained or lost, where it has. */
export function growthSince(start, tables) {
  const growth = (table) => JSON.parse(tables[table]).length - JSON.parse(start[table]).length;
  const entries = Object.keys(tables).map((table) => [table, growth(table)]);
  return Object.fromEntries(entries.filter(([, rows]) => rows !== 0));
}

import type { DatabaseSync } from "node:sqlite";
import { progress } from "../progress.ts";

interface SchemaEntry {
  type: string;
  name: string;
  sql: string;
}

const SCHEMA = `select type, name, sql from sqlite_master
  where sql is not null and name not glob 'sqlite_*' and name not glob '_cf_*'`;

/** Rows travel as one JSON parameter, which D1 caps at 2,000,000 bytes of up to three a character. */
const CHUNK_CHARACTERS = 300_000;

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** D1 cannot turn foreign keys off, so a table must be filled after those that it refers to. */
function parentsFirst(schema: readonly SchemaEntry[]): SchemaEntry[] {
  const ordered = new Map<string, SchemaEntry>();
  let waiting = schema.filter(({ type }) => type === "table");
  while (waiting.length > 0) {
    const names = waiting.map(({ name }) => name);
    const blocked = waiting.filter(({ name, sql }) =>
      [...sql.matchAll(/\breferences\s+\W?(\w+)/gi)].some(
        ([, parent = ""]) => parent !== name && names.includes(parent),
      ),
    );
    if (blocked.length === waiting.length) throw new Error(`Foreign keys form a ring: ${names}.`);
    for (const table of waiting) if (!blocked.includes(table)) ordered.set(table.name, table);
    waiting = blocked;
  }
  return [...ordered.values()];
}

async function runAll(target: D1Database, statements: readonly string[]): Promise<void> {
  if (statements.length > 0) await target.batch(statements.map((sql) => target.prepare(sql)));
}

async function dropEverything(target: D1Database): Promise<void> {
  const { results } = await target.prepare(SCHEMA).all<SchemaEntry>();
  const doomed = [
    ...results.filter(({ type }) => type === "trigger" || type === "view"),
    ...parentsFirst(results).reverse(),
  ];
  await runAll(
    target,
    doomed.map(({ type, name }) => `drop ${type} ${quoted(name)}`),
  );
}

function* chunksOf(source: DatabaseSync, table: string, columns: string): Generator<string[]> {
  let chunk: string[] = [];
  let size = 0;
  const rows = source.prepare(`select json_array(${columns}) as row from ${table}`).iterate();
  for (const { row } of rows as Iterable<{ row: string }>) {
    if (size + row.length > CHUNK_CHARACTERS && chunk.length > 0) {
      yield chunk;
      [chunk, size] = [[], 0];
    }
    chunk.push(row);
    size += row.length;
  }
  if (chunk.length > 0) yield chunk;
}

/** Makes `target` a copy of `source`, schema and all. */
export async function loadTables(target: D1Database, source: DatabaseSync): Promise<void> {
  const schema = source.prepare(SCHEMA).all() as unknown as SchemaEntry[];
  const sqlOf = (...types: string[]): string[] =>
    types.flatMap((wanted) => schema.filter(({ type }) => type === wanted).map(({ sql }) => sql));
  const tables = parentsFirst(schema).map(({ name }) => quoted(name));
  const countOf = (table: string): number =>
    Number(source.prepare(`select count(*) as size from ${table}`).get()?.size);

  await dropEverything(target);
  await runAll(target, sqlOf("table", "index"));
  const total = tables.reduce((sum, table) => sum + countOf(table), 0);
  const advance = progress("Rows", total);
  for (const table of tables) {
    const described = source.prepare(`pragma table_info(${table})`).all();
    const columns = described.map(({ name }) => quoted(String(name))).join(", ");
    const values = described.map((_, index) => `value ->> ${index}`).join(", ");
    const insert = `insert into ${table} (${columns}) select ${values} from json_each(?)`;
    for (const chunk of chunksOf(source, table, columns)) {
      await target
        .prepare(insert)
        .bind(`[${chunk.join(",")}]`)
        .run();
      advance(chunk.length);
    }
  }
  // Only now: the rows already hold what the triggers would add, such as the seats taken.
  await runAll(target, sqlOf("view", "trigger"));
}

export async function hasAccounts(target: D1Database): Promise<boolean> {
  const table = await target.prepare("select 1 from sqlite_master where name = 'accounts'").first();
  return table !== null && (await target.prepare("select 1 from accounts").first()) !== null;
}

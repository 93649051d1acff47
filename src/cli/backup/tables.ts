// Replaces the deployment's database with a backup's, in calls that each fit D1's 30 seconds.
//
// Until the last call, every table has a name that the Worker does not know. So nobody signs in
// to half a database, no job runs from one, and nothing else writes to it. Each step starts from
// what it finds in D1, which makes it safe to retry, and lets a later run go on from there.
import type { DatabaseSync } from "node:sqlite";
import type { Ask } from "../applied-migrations.ts";
import { Failure } from "../failure.ts";
import { progress } from "../progress.ts";
import { retrying } from "../remote/retry.ts";
import { discardTables, OLD } from "./old-tables.ts";
import { changeSchema, type RemoteDatabase, type Statement } from "./remote-database.ts";
import { type Insert, insertsFor } from "./rows.ts";
import {
  columnsOf,
  ofType,
  parentsFirst,
  quoted,
  rename,
  rowBytes,
  SCHEMA,
  type SchemaEntry,
  schemaOf,
} from "./schema.ts";

const NEW = "restoring_";

/** D1's limit. Local mode allows more. */
const MAX_ROW_BYTES = 2_000_000;

/** What one call inserts. Cloudflare allows only four calls a second. */
const CALL_CHARACTERS = 4_000_000;
const CALL_ROWS = 20_000;

/** New tables carry the backup's checksum, so that another backup's rows are never added to them. */
const prefixFor = (sha256: string): string => `${NEW}${sha256.slice(0, 12)}_`;

/** Groups inserts into calls. */
function* callsOf(inserts: Iterable<Insert>): Generator<{ statements: Statement[]; rows: number }> {
  let call = { statements: [] as Statement[], rows: 0, size: 0 };
  for (const { statement, rows } of inserts) {
    call.statements.push(statement);
    call.rows += rows;
    for (const text of [statement.sql, ...(statement.params ?? [])]) call.size += text.length;
    if (call.size < CALL_CHARACTERS && call.rows < CALL_ROWS) continue;
    yield call;
    call = { statements: [], rows: 0, size: 0 };
  }
  if (call.rows > 0) yield call;
}

async function fillTables(
  target: RemoteDatabase,
  source: DatabaseSync,
  prefix: string,
): Promise<void> {
  const tables = parentsFirst(schemaOf(source));
  const sizeSql = (table: string): string => `select count(*) as size from ${quoted(table)}`;
  const sizes = tables.map((table) => Number(source.prepare(sizeSql(table)).get()?.size));
  const states = await retrying(() =>
    target.batch<{ last: string | null }>(
      tables.map((table) => ({
        sql: `select cast(max(rowid) as text) as last from ${quoted(prefix + table)}`,
      })),
    ),
  );
  const lasts = states.map(({ results }) => results[0]?.last ?? null);
  const left = tables.map((table, index) => {
    const after = `${sizeSql(table)} where rowid > cast(? as integer)`;
    const last = lasts[index];
    return last ? Number(source.prepare(after).get(last)?.size) : (sizes[index] ?? 0);
  });
  const advance = progress(
    "Rows",
    left.reduce((sum, size) => sum + size, 0),
  );
  const inserts = tables
    .values()
    .flatMap((table, index) => insertsFor(source, table, prefix + table, lasts[index] ?? null));
  for (const { statements, rows } of callsOf(inserts)) {
    await retrying(() => target.batch(statements));
    advance(rows);
  }
  for (const [index, table] of tables.entries()) {
    if (sizes[index] === 0) continue;
    const [found] = await target.query<{ size: number }>(sizeSql(prefix + table));
    if (found?.size !== sizes[index]) {
      throw new Failure(
        `D1 holds ${found?.size} rows of ${table}, and the backup ${sizes[index]}.`,
      );
    }
  }
}

/** Makes `target` a copy of `source`, schema and all. `sha256` is that of the source's file. */
export async function loadTables(
  target: RemoteDatabase,
  source: DatabaseSync,
  sha256: string,
): Promise<void> {
  const prefix = prefixFor(sha256);
  const wanted = schemaOf(source);
  const tables = ofType(wanted, "table").map(({ name }) => name);
  const sqlOf = (...types: string[]): string[] => ofType(wanted, ...types).map(({ sql }) => sql);
  const isBegun = (schema: SchemaEntry[]): boolean =>
    schema.some(({ name }) => name.startsWith(prefix));

  await discardTables(target, prefix);
  // Renaming also rewrites the indexes and foreign keys that name a table.
  await changeSchema(target, (schema) =>
    isBegun(schema)
      ? []
      : [...sqlOf("table", "index"), ...tables.map((name) => rename(name, prefix + name))],
  );
  await fillTables(target, source, prefix);
  // Triggers come last: the rows already hold what they would add, such as the seats taken.
  await changeSchema(target, (schema) =>
    isBegun(schema)
      ? [...tables.map((name) => rename(prefix + name, name)), ...sqlOf("view", "trigger")]
      : [],
  );
}

/** Refuses what D1 would refuse halfway, when the deployment's own data is gone. */
export function requireFit(source: DatabaseSync): void {
  const refuse = (reason: string): Failure =>
    new Failure(`D1 would not take this backup: ${reason}. Nothing was restored.`);
  const stray = source.prepare("pragma foreign_key_check").get();
  if (stray) throw refuse(`a row of ${stray.table} names one of ${stray.parent} that is not there`);
  for (const { name } of ofType(schemaOf(source), "table")) {
    const isLong = `${rowBytes(columnsOf(source, name))} > ${MAX_ROW_BYTES}`;
    if (source.prepare(`select 1 from ${quoted(name)} where ${isLong}`).get()) {
      throw refuse(`a row of ${name} is longer than 2 MB`);
    }
  }
}

export async function hasAccounts(database: RemoteDatabase): Promise<boolean> {
  const schema = await database.query<SchemaEntry>(SCHEMA);
  if (!schema.some(({ name }) => name === "accounts")) return false;
  return (await database.query("select 1 from accounts limit 1")).length > 0;
}

/** Half a restore looks like a database that was never migrated, or like someone else's. */
export async function refuseUnfinishedRestore(ask: Ask): Promise<void> {
  const names = (await ask(SCHEMA)).map(({ name }) => String(name));
  if (names.includes("accounts")) return;
  if (names.some((name) => name.startsWith(NEW) || name.startsWith(OLD))) {
    throw new Failure("A restore into the deployment was cut short. Run it again first.");
  }
}

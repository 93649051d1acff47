import { progress } from "../progress.ts";
import { retrying } from "../remote/retry.ts";
import { changeSchema, type RemoteDatabase } from "./remote-database.ts";
import {
  ofType,
  parentsFirst,
  quoted,
  rename,
  rowBytes,
  SCHEMA,
  type SchemaEntry,
} from "./schema.ts";

/** Starts the name of a table that a restore has yet to delete. */
export const OLD = "discarded_";

/** The most that one call deletes. */
const DELETED_BYTES = 50_000_000;
const DELETED_ROWS = 20_000;

/** Takes the tables away from the Worker, in one instant. */
function setAside(schema: readonly SchemaEntry[], prefix: string): string[] {
  const old = `${OLD}${Date.now()}_`;
  return [
    ...ofType(schema, "trigger", "view").map(({ type, name }) => `drop ${type} ${quoted(name)}`),
    ...ofType(schema, "table")
      .filter(({ name }) => !name.startsWith(prefix) && !name.startsWith(OLD))
      .map(({ name }) => rename(name, old + name)),
  ];
}

/** Dropping a table deletes its rows one by one, and gigabytes of them would take too long. */
async function emptyTable(target: RemoteDatabase, table: string, columns: string[]): Promise<void> {
  const name = quoted(table);
  const sql = `delete from ${name} where rowid <= (select max(id) from (
    select id, sum(size) over (order by id) - size as before from (
      select rowid as id, ${rowBytes(columns)} as size from ${name} order by rowid limit ${DELETED_ROWS})
    ) where before < ${DELETED_BYTES})`;
  for (;;) {
    const [deleted] = await retrying(() => target.batch([{ sql }]));
    if (deleted?.meta.changes === 0) return;
  }
}

/** Deletes every table whose name does not start with `prefix`. */
export async function discardTables(target: RemoteDatabase, prefix: string): Promise<void> {
  await changeSchema(target, (schema) => setAside(schema, prefix));
  const oldIn = (schema: SchemaEntry[]): string[] =>
    parentsFirst(schema.filter(({ name }) => name.startsWith(OLD))).reverse();
  const tables = oldIn(await target.query<SchemaEntry>(SCHEMA));
  const advance = progress("Old tables emptied", tables.length);
  const filled = await retrying(() =>
    target.batch<{ name: string }>(
      tables.map((table) => ({
        sql: `select name from pragma_table_info(?) where exists (select 1 from ${quoted(table)})`,
        params: [table],
      })),
    ),
  );
  for (const [index, table] of tables.entries()) {
    const columns = filled[index]?.results.map(({ name }) => name) ?? [];
    if (columns.length > 0) await emptyTable(target, table, columns);
    advance();
  }
  await changeSchema(target, (schema) => oldIn(schema).map((name) => `drop table ${quoted(name)}`));
}

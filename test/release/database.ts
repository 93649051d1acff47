// A fixture is a database as text: the migrations that made it, and its rows by table.
import { createHash } from "node:crypto";
import { allTables, emptyStorage } from "../support/storage.ts";
import { applyD1Migrations, env } from "../support/workerd.ts";

const files = import.meta.glob("../../migrations/*.sql", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** In order, each with the hash of its whole file. */
export const MIGRATIONS = env.TEST_MIGRATIONS.map((migration) => ({
  ...migration,
  sha256: createHash("sha256")
    .update(files[`../../migrations/${migration.name}`].replaceAll("\r\n", "\n"))
    .digest("hex"),
}));

export const namesAndHashes = (migrations) =>
  migrations.map(({ name, sha256 }) => ({ name, sha256 }));

export async function everyRow() {
  const names = (await allTables()).map(({ name }) => name).sort();
  const contents = await env.DB.batch(names.map((name) => env.DB.prepare(`select * from ${name}`)));
  return Object.fromEntries(names.map((name, at) => [name, contents[at].results]));
}

async function triggers() {
  const query = "select name, sql from sqlite_master where type = 'trigger'";
  return (await env.DB.prepare(query).all()).results;
}

function insertion(table, rows) {
  const columns = Object.keys(rows[0]);
  const values = columns.map((column) => `value ->> '${column}'`);
  return env.DB.prepare(
    `insert into ${table} ("${columns.join('", "')}") select ${values} from json_each(?)`,
  ).bind(JSON.stringify(rows));
}

/** The rows already hold what the triggers would add, so those are taken off meanwhile. */
async function pourIn(tables) {
  const lifted = await triggers();
  const statements = (texts) => texts.map((sql) => env.DB.prepare(sql));
  await env.DB.batch([
    ...statements([
      "pragma defer_foreign_keys = on",
      ...lifted.map(({ name }) => `drop trigger ${name}`),
      ...Object.keys(tables).map((table) => `delete from ${table}`),
    ]),
    ...Object.entries(tables).map(([table, rows]) => insertion(table, rows)),
    ...statements(lifted.map(({ sql }) => sql)),
  ]);
}

/** New tables and columns are no loss. */
function lostRows(expected, found) {
  return Object.entries(expected).flatMap(([table, rows]) => {
    const columns = Object.keys(rows[0]);
    const asText = (row) => JSON.stringify(row, columns);
    const kept = new Set((found[table] ?? []).map(asText));
    const lost = rows.map(asText).filter((row) => !kept.has(row));
    if (lost.length === 0) return [];
    return [`${table} lost or changed ${lost.length} of ${rows.length} rows, such as ${lost[0]}`];
  });
}

/**
 * Loads a fixture at its own schema into empty storage, applies every later migration, and lists
 * what went wrong. `reshaped` has, by migration, a function that does to the rows what it means to.
 */
export async function upgrade(fixture, migrations, reshaped = {}) {
  const edited = fixture.migrations
    .filter(
      ({ name, sha256 }, at) => migrations[at]?.name !== name || migrations[at].sha256 !== sha256,
    )
    .map(({ name }) => `${name} was released, and has been edited, moved or deleted since`);
  if (edited.length > 0) return edited;

  await emptyStorage();
  await applyD1Migrations(env.DB, migrations.slice(0, fixture.migrations.length));
  await pourIn(fixture.tables);
  const before = await triggers();

  const later = migrations.slice(fixture.migrations.length);
  await applyD1Migrations(env.DB, later);
  const expected = structuredClone(fixture.tables);
  for (const { name } of later) reshaped[name]?.(expected);
  const after = (await triggers()).map(({ name }) => name);
  return [
    ...lostRows(expected, await everyRow()),
    ...before.filter(({ name }) => !after.includes(name)).map(({ name }) => `${name} was dropped`),
  ];
}

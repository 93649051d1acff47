import { cpSync, globSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { beforeAll, expect, test } from "vitest";
import { emptyFolder, launch, ROOT, succeeds } from "./support.ts";

const MIGRATIONS = join(ROOT, "migrations");
const fromTables = emptyFolder();

const textsIn = (folder, pattern) =>
  globSync(pattern, { cwd: folder })
    .sort()
    .map((name) => readFileSync(join(folder, name), "utf8"));

/** The tables that a folder's SQL makes, whatever the order in which their columns came. */
function tablesMadeBy(folder) {
  using database = new DatabaseSync(":memory:");
  for (const sql of textsIn(folder, "*.sql")) database.exec(sql);
  const ask = (sql, ...values) => database.prepare(sql).all(...values);
  const tables = ask("select name, sql from sqlite_master where type = 'table'");
  const described = tables.map(({ name, sql }) => [
    name,
    {
      columns: ask(
        'select name, type, "notnull", dflt_value, pk from pragma_table_info(?) order by 1',
        name,
      ),
      references: ask(
        'select "from", "table", "to", on_delete from pragma_foreign_key_list(?) order by 1, 2',
        name,
      ),
      indexes: ask(
        "select sql from sqlite_master where type = 'index' and tbl_name = ? order by 1",
        name,
      ),
      checks: sql.match(/CHECK\(.*\)/g),
    },
  ]);
  return Object.fromEntries(described);
}

beforeAll(async () => {
  const kit = [
    process.execPath,
    "node_modules/drizzle-kit/bin.cjs",
    "generate",
    "--dialect=sqlite",
  ];
  const places = ["--schema=src/core/*/*/tables.ts", `--out=${relative(ROOT, fromTables)}`];
  await succeeds(launch([...kit, ...places], ROOT).ended);
});

test("the migrations make the tables that the code declares", () => {
  expect(tablesMadeBy(MIGRATIONS)).toEqual(tablesMadeBy(fromTables));
});

test("drizzle-kit's last snapshot is of those tables, so its next migration will be right", () => {
  const [kept, fresh] = [MIGRATIONS, fromTables].map(
    (folder) => JSON.parse(textsIn(folder, "meta/*_snapshot.json").at(-1)).tables,
  );
  expect(kept).toEqual(fresh);
});

test("no foreign key cascades, since a rebuild of its parent would empty the table", () => {
  const references = Object.values(tablesMadeBy(MIGRATIONS)).flatMap((table) => table.references);
  expect(new Set(references.map((key) => key.on_delete))).toEqual(new Set(["NO ACTION"]));
});

test("a column that the code does not declare is seen", () => {
  const drifted = emptyFolder();
  cpSync(MIGRATIONS, drifted, { recursive: true });
  writeFileSync(join(drifted, "9999_stray.sql"), "alter table teams add motto text;");
  expect(tablesMadeBy(drifted)).not.toEqual(tablesMadeBy(fromTables));
});

/** What is known to make D1's own parser end a trigger early. A local D1 has no such parser. */
function trapsIn(sql) {
  const triggers = sql
    .split("--> statement-breakpoint")
    .filter((each) => /create trigger/i.test(each));
  const bodies = triggers.map((trigger) => trigger.replace(/--.*/g, ""));
  return [
    sql.includes("\r") && "a carriage return",
    bodies.some((body) => !/\bBEGIN\b[\s\S]*\bEND;/.test(body)) && "begin or end in lower case",
    bodies.some((body) => /\bcase\b/i.test(body)) && "CASE in a trigger: use iif()",
  ].filter(Boolean);
}

test("no migration has a trigger that D1 would cut in two", () => {
  expect(textsIn(MIGRATIONS, "*.sql").flatMap(trapsIn)).toEqual([]);
  const trigger =
    "create trigger t after insert on a begin\r\n select case 1 when 1 then 2 end; end;";
  expect(trapsIn(trigger)).toHaveLength(3);
});

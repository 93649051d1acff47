import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { unzipSync } from "fflate";
import { hashOf } from "../../../src/cli/backup/archive.ts";
import { openLocalDatabase } from "../../../src/cli/local/database.ts";

/** What `hackdesk backup` of 0.1.0 wrote for the rows of `released/databases/0.1.0.json`. */
export function unpackOldBackup(folder) {
  const zip = readFileSync(join(import.meta.dirname, "made-by-0.1.0.zip"));
  for (const [name, bytes] of Object.entries(unzipSync(zip))) {
    mkdirSync(dirname(join(folder, `${name}.`)), { recursive: true });
    if (!name.endsWith("/")) writeFileSync(join(folder, name), bytes);
  }
  return folder;
}

export const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "manifest.json")));

/** Changes a backup's database, and its checksum with it. */
export async function editBackup(folder, sql) {
  const path = join(folder, "database.sqlite");
  const database = new DatabaseSync(path, { enableForeignKeyConstraints: false });
  database.exec(sql);
  database.close();
  const manifest = { ...manifestOf(folder), databaseSha256: await hashOf(path) };
  writeFileSync(join(folder, "manifest.json"), JSON.stringify(manifest));
}

export function databaseFileIn(storage) {
  using database = openLocalDatabase(storage);
  return database.location();
}

/** Values that some way of copying would alter. A column with no type converts none of them. */
export const AWKWARD_VALUES = String.raw`
  create table awkward (id integer primary key, value, other text);
  insert into awkward (value) values
    (null), (''), (x''), (x'00ff27'), ('null'), ('["text","41"]'), ('{"a": "b\n"}'), ('12'),
    ('it''s; -- 🎉 ");'), ('only typed \n \r'), (char(8232, 133, 65279, 65533)), (char(65279) || 'a'),
    ('a' || char(10) || 'b \n c'), ('a' || char(13, 10) || 'C:\new\run\' || char(10)),
    ('a' || char(0) || 'b'), (char(0, 10, 0) || '\n'), (cast(x'61eda080ff' as text)),
    ('END;' || char(10) || 'INSERT INTO "awkward" VALUES(99,1,2);'),
    (9007199254740993), (-9223372036854775808), (9223372036854775807), (0), (-7),
    (0.1 + 0.2), (1.0 / 3), (-2.5e-7), (5e-324), (1.7976931348623157e308), (9e999), (-9e999);
  insert into awkward (value, other) values
    (hex(randomblob(60000)), 'beyond one statement'),
    (replace(hex(zeroblob(99000)), '00', char(1, 34)), 'six times as long in JSON'),
    (randomblob(1990000), 'nearly a whole row'),
    (replace(hex(zeroblob(199000)), '00', '🎉é"\n' || char(10)), 'so is this'),
    (1.0 / 3, char(0) || hex(randomblob(200000)));`;

/** By table, its row count and a hash of every value's type and bytes. And the schema. */
export function contentsOf(path) {
  using database = new DatabaseSync(path, { readOnly: true });
  const schema = database
    .prepare("select type, name, sql from sqlite_master where name not glob '_cf_*' order by name")
    .all();
  const tables = schema.filter(({ type }) => type === "table");
  const rows = tables.map(({ name }) => {
    const columns = database.prepare("select name from pragma_table_info(?)").all(name);
    const cells = columns.map(({ name }) => {
      const value = `"${name}"`;
      return `typeof(${value}), iif(typeof(${value}) = 'text', cast(${value} as blob), ${value})`;
    });
    const select = database.prepare(`select ${cells} from "${name}" order by rowid`);
    select.setReadBigInts(true);
    select.setReturnArrays(true);
    const hash = createHash("md5");
    let count = 0;
    for (const row of select.iterate()) {
      count++;
      hash.update(row.map((cell) => (cell instanceof Uint8Array ? cell.length : cell)).join());
      for (const cell of row) if (cell instanceof Uint8Array) hash.update(cell);
    }
    return [name, { count, hash: hash.digest("hex") }];
  });
  // Renaming a table changes how its name is quoted.
  const unquoted = schema.map(({ sql }) => sql?.replace(/["`]/g, ""));
  return { schema: unquoted, rows: Object.fromEntries(rows) };
}

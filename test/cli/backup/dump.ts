// Writes a database as D1 exports one, with the same losses. Miniflare's own export holds the whole
// text in memory, so it cannot serve gigabytes. A test compares the two.
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";

function literal(value) {
  if (value === null) return "NULL";
  if (value instanceof Uint8Array) return `X'${Buffer.from(value).toString("hex")}'`;
  if (typeof value !== "string") return String(Number(value)).replace("Infinity", "9e999");
  let sql = `'${value.replaceAll("'", "''").replaceAll("\n", "\\n").replaceAll("\r", "\\r")}'`;
  if (value.includes("\r")) sql = `replace(${sql},'\\r',char(13))`;
  return value.includes("\n") ? `replace(${sql},'\\n',char(10))` : sql;
}

export function* dumpLines(database) {
  const schema = (where) =>
    database.prepare(`select name, sql from sqlite_master where sql not null and ${where}`).all();
  yield "PRAGMA defer_foreign_keys=TRUE;";
  const tables =
    "type = 'table' and name not glob '_cf_*' order by name = 'sqlite_sequence', rowid";
  for (const { name, sql } of schema(tables)) {
    if (name === "sqlite_sequence") yield "DELETE FROM sqlite_sequence;";
    else yield `${sql.replace(/^CREATE TABLE (?=["'])/, "CREATE TABLE IF NOT EXISTS ")};`;
    const select = database.prepare(`select * from "${name}"`);
    select.setReadBigInts(true);
    select.setReturnArrays(true);
    const columns = select.columns().map((column) => `"${column.name}"`);
    for (const row of select.iterate()) {
      yield `INSERT INTO "${name}" (${columns}) VALUES(${row.map(literal)});`;
    }
  }
  for (const { sql } of schema("type != 'table' order by type")) yield `${sql};`;
}

export async function writeDump(database, path) {
  const lines = dumpLines(database).map((line) => `${line}\n`);
  await pipeline(lines, createWriteStream(path, { highWaterMark: 2 ** 20 }));
}

// Turns a table's rows into statements that fit D1's limits and alter no value. A statement may
// have 100 KB, so values travel as parameters, of which it may have 100 of 2,000,000 bytes each.
import { isUtf8 } from "node:buffer";
import type { DatabaseSync } from "node:sqlite";
import type { Statement } from "./remote-database.ts";
import { columnsOf, quoted } from "./schema.ts";

/** A value as SQLite holds it. Text is read as bytes, which Node cannot alter. */
type Cell =
  | { type: "null" | "integer"; value: bigint | null }
  | { type: "real"; value: number }
  | { type: "text" | "blob"; value: Uint8Array };

export interface Insert {
  statement: Statement;
  rows: number;
}

/** A character of JSON takes up to three bytes. */
const CHUNK_CHARACTERS = 600_000;
const CHUNK_ROWS = 2500;

/** A byte may become six characters of JSON. A longer row gets a statement of its own. */
const LONG_ROW_BYTES = 300_000;
const PARAMETER_BYTES = 900_000;

const bufferOf = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** A real number as whole `m` and `e` in `m * 2^e`. SQLite may round one that it reads as digits. */
function binaryParts(real: number): [mantissa: number, exponent: number] {
  if (!Number.isFinite(real)) return [Math.sign(real), 1024];
  let [mantissa, exponent] = [real, 0];
  while (!Number.isInteger(mantissa)) [mantissa, exponent] = [mantissa * 2, exponent - 1];
  while (!Number.isSafeInteger(mantissa)) [mantissa, exponent] = [mantissa / 2, exponent + 1];
  return [mantissa, exponent];
}

/** What JSON cannot hold exactly is an array that starts with its type. */
function asJson({ type, value }: Cell): string {
  if (typeof value === "number") return `["real",${binaryParts(value)}]`;
  if (!(value instanceof Uint8Array)) return String(value);
  const bytes = bufferOf(value);
  const isPlain = type === "text" && isUtf8(bytes) && !bytes.includes(0);
  return isPlain ? JSON.stringify(bytes.toString()) : `["${type}","${bytes.toString("hex")}"]`;
}

/** The SQL that undoes `asJson` for the row `value`'s cell at `index`. */
function fromJson(index: number, hasArrays: boolean): string {
  const [plain, first, second] = ["", "[1]", "[2]"].map(
    (part) => `(value ->> '$[${index}]${part}')`,
  );
  if (!hasArrays) return `${plain}`;
  return `case value ->> '$[${index}][0]' when 'real' then ${first} * pow(2, ${second})
    when 'text' then cast(unhex(${first}) as text) when 'blob' then unhex(${first})
    else ${plain} end`;
}

/** The SQL for one cell of a long row. Its bytes are added to `params`, as hex in several parts. */
function asExpression({ type, value }: Cell, params: string[]): string {
  if (typeof value === "number") return binaryParts(value).join(" * pow(2, ").concat(")");
  if (!(value instanceof Uint8Array)) return String(value);
  const parts = ["''"];
  for (let start = 0; start < value.length; start += PARAMETER_BYTES) {
    params.push(bufferOf(value.subarray(start, start + PARAMETER_BYTES)).toString("hex"));
    parts.push("unhex(?)");
  }
  return `cast(${parts.join(" || ")} as ${type})`;
}

function* rowsOf(
  source: DatabaseSync,
  table: string,
  columns: readonly string[],
  after: string | null,
): Generator<Cell[]> {
  const types = columns.map((name) => `typeof(${name})`).join(" || ' ' || ");
  const values = columns.map(
    (name) => `iif(typeof(${name}) = 'text', cast(${name} as blob), ${name})`,
  );
  const select = source.prepare(`select ${types}, ${values} from ${quoted(table)}
    ${after === null ? "" : `where rowid > ${BigInt(after)}`} order by rowid`);
  select.setReadBigInts(true);
  select.setReturnArrays(true);
  for (const [found, ...row] of select.iterate() as Iterable<unknown> as Iterable<unknown[]>) {
    yield String(found)
      .split(" ")
      .map((type, index) => ({ type, value: row[index] }) as Cell);
  }
}

const bytesIn = (row: readonly Cell[]): number =>
  row.reduce((sum, { value }) => sum + (value instanceof Uint8Array ? value.length : 0), 0);

/**
 * Copies the rows of `table` beyond the rowid `after` into the table `target`. They keep their
 * rowids and go in order, so a statement may run twice, and the highest rowid shows how far it got.
 */
export function* insertsFor(
  source: DatabaseSync,
  table: string,
  target: string,
  after: string | null,
): Generator<Insert> {
  const columns = ["rowid", ...columnsOf(source, table).map(quoted)];
  const insert = (rows: string): string =>
    `insert into ${quoted(target)} (${columns}) ${rows} on conflict do nothing`;
  let chunk = { rows: [] as string[], size: 0, withArrays: new Set<number>() };

  function* flush(): Generator<Insert> {
    const { rows, withArrays } = chunk;
    if (rows.length === 0) return;
    chunk = { rows: [], size: 0, withArrays: new Set() };
    const values = columns.map((_, index) => fromJson(index, withArrays.has(index)));
    const sql = insert(`select ${values} from json_each(?) where true`);
    yield { statement: { sql, params: [`[${rows}]`] }, rows: rows.length };
  }

  for (const row of rowsOf(source, table, columns, after)) {
    if (bytesIn(row) > LONG_ROW_BYTES) {
      yield* flush();
      const params: string[] = [];
      const sql = insert(`values (${row.map((cell) => asExpression(cell, params))})`);
      yield { statement: { sql, params }, rows: 1 };
      continue;
    }
    const cells = row.map(asJson);
    const json = `[${cells}]`;
    if (chunk.size + json.length > CHUNK_CHARACTERS || chunk.rows.length === CHUNK_ROWS) {
      yield* flush();
    }
    for (const [index, cell] of cells.entries()) if (cell[0] === "[") chunk.withArrays.add(index);
    chunk.rows.push(json);
    chunk.size += json.length + 1;
  }
  yield* flush();
}

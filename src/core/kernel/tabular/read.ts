import { fold } from "../../../platform/text.ts";
import { openCsv } from "./csv.ts";
import { unguardText } from "./formulas.ts";
import {
  MAX_ROWS,
  MAX_TABLE_BYTES,
  type Row,
  type Table,
  type TableOptions,
  tooLarge,
  tooManyRows,
} from "./table.ts";
import { openXlsx } from "./xlsx.ts";

/** A spreadsheet saves empty rows as far down as it was ever formatted, which is at most this. */
const MAX_EMPTY_ROWS = 1_048_576;

/** How far down a header is looked for. */
const MAX_TITLE_ROWS = 20;

const tidy = (cell: string | undefined): string =>
  unguardText((cell ?? "").replace(/^\ufeff/, "").trim());

async function* filledRows(source: Table): AsyncGenerator<Row> {
  let empty = 0;
  for await (const row of source.rows()) {
    const cells = Array.from(row.cells, tidy);
    if (cells.some(Boolean)) yield { ...row, cells };
    else if (++empty > MAX_EMPTY_ROWS) throw tooManyRows();
  }
}

const tidied = (source: Table): Table => ({
  form: source.form,
  rows: () => filledRows(source),
  otherSheets: source.otherSheets.map(tidied),
});

/** Opens a CSV, TSV or xlsx file, whichever its content shows it to be. */
export function openTable(bytes: Uint8Array, options: TableOptions = {}): Table {
  if (bytes.length > MAX_TABLE_BYTES) throw tooLarge("A file may be at most 20 MB.");
  const isZip = Buffer.from(bytes.subarray(0, 4)).toString("latin1") === "PK\x03\x04";
  return tidied(isZip ? openXlsx(bytes, options) : openCsv(bytes, options));
}

/** A header as it is compared: "E-mail  Address *" and "emailAddress" are the same. */
export function headerKey(header: string): string {
  return fold(header).replace(/[^\p{L}\p{N}]/gu, "");
}

/** Of the first few rows, the earliest with the best score above 0. What is above it is a title. */
export async function findHeader(
  table: Table,
  score: (cells: readonly string[]) => number,
): Promise<Row | undefined> {
  let best: { row?: Row; score: number } = { score: 0 };
  let seen = 0;
  for await (const row of table.rows()) {
    const candidate = { row, score: score(row.cells) };
    if (candidate.score > best.score) best = candidate;
    if (++seen === MAX_TITLE_ROWS) break;
  }
  return best.row;
}

/**
 * The rows under the header, if there is one, less its repeats where files were pasted together.
 * Read a file through this, which holds it to the limit on rows.
 */
export async function* rowsBelow(table: Table, header: Row | undefined): AsyncGenerator<Row> {
  let count = 0;
  for await (const row of table.rows()) {
    const isRepeat = header?.cells.every((cell, index) => cell === (row.cells[index] ?? ""));
    if (isRepeat || (header && row.line <= header.line)) continue;
    if (++count > MAX_ROWS) throw tooManyRows();
    yield row;
  }
}

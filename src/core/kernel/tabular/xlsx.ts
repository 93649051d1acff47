import { DAY, SECOND } from "../../../platform/time.ts";
import {
  MAX_COLUMNS,
  MAX_ROW_LENGTH,
  type Row,
  type Table,
  type TableOptions,
  tooLarge,
} from "./table.ts";
import { openWorkbook, textCollector, type Workbook } from "./workbook.ts";
import { streamXml } from "./xml.ts";

/** Cells can repeat one shared string without end, so the text is bounded as well as the XML. */
const MAX_SHEET_LENGTH = 60_000_000;

const LAST_DAY_NUMBER = 2_958_465;

interface Cell {
  column: number;
  type: string | undefined;
  style: number;
}

/** From a reference such as `AB12`, counting from 0. */
function columnOf(reference: string | undefined): number | undefined {
  const letters = reference?.match(/^[A-Z]+/)?.[0];
  if (!letters) return undefined;
  return [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function dateText(epoch: number, days: number): string {
  const at = new Date(epoch + Math.round((days * DAY) / SECOND) * SECOND);
  return at.toISOString().slice(0, 19).replace("T00:00:00", "");
}

/** The cell as a clean CSV file would hold it. A formula gives the result that was saved. */
function cellText(workbook: Workbook, { type = "n", style }: Cell, value: string): string {
  if (value === "" || type === "e") return "";
  if (type === "s") return workbook.sharedString(Number(value));
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  const number = Number(value);
  if (type !== "n" || !Number.isFinite(number)) return value;
  const isDate = workbook.dateStyles[style] && number >= 0 && number <= LAST_DAY_NUMBER;
  return isDate ? dateText(workbook.epoch, number) : String(Number(number.toPrecision(15)));
}

async function* readRows(workbook: Workbook): AsyncGenerator<Row> {
  const finished: Row[] = [];
  const collector = textCollector();
  let row: Row = { line: 0, cells: [] };
  let cell: Cell = { column: -1, type: undefined, style: 0 };
  let rowLength = 0;
  let sheetLength = 0;

  function finishCell(): void {
    const text = cellText(workbook, cell, collector.take());
    if (text === "" || cell.column >= MAX_COLUMNS) return;
    row.cells[cell.column] = text;
    rowLength += text.length;
    sheetLength += text.length;
    if (rowLength > MAX_ROW_LENGTH) throw tooLarge(`Row ${row.line} is too long.`);
    if (sheetLength > MAX_SHEET_LENGTH) throw tooLarge("This sheet inflates far past its size.");
  }

  const pieces = streamXml(workbook.sheet, {
    text: collector.text,
    open(name, attribute) {
      collector.open(name, attribute);
      if (name === "row") {
        row = { line: Math.trunc(Number(attribute("r"))) || row.line + 1, cells: [] };
        cell.column = -1;
        rowLength = 0;
      } else if (name === "c") {
        const column = columnOf(attribute("r")) ?? cell.column + 1;
        cell = { column, type: attribute("t"), style: Number(attribute("s")) };
      }
    },
    close(name) {
      collector.close(name);
      if (name === "c") finishCell();
      if (name === "row" && row.cells.length > 0) finished.push(row);
    },
  });
  for (const _ of pieces) yield* finished.splice(0);
  yield* finished;
}

export function openXlsx(bytes: Uint8Array, options: TableOptions): Table {
  const workbook = openWorkbook(bytes, options.sheet);
  return { form: { format: "xlsx", sheet: workbook.sheetName }, rows: () => readRows(workbook) };
}

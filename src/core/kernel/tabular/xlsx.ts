import { DAY, SECOND } from "../../../platform/time.ts";
import { invalidField } from "../refusals.ts";
import {
  MAX_COLUMNS,
  MAX_ROW_LENGTH,
  type Row,
  type Table,
  type TableOptions,
  tooLarge,
  tooManyColumns,
} from "./table.ts";
import { openWorkbook, type Sheet, textCollector, type Workbook } from "./workbook.ts";
import { streamXml } from "./xml.ts";

/** Cells can repeat one shared string without end, so the text is bounded as well as the XML. */
const MAX_SHEET_LENGTH = 60_000_000;

/** As many are offered, and searched for a header. Any other can be asked for by name. */
const MAX_SHEETS = 20;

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

/** The cell's value, and what it shows where that differs. A formula gives its saved result. */
function readCell(
  workbook: Workbook,
  { type = "n", style }: Cell,
  stored: string,
): [value: string, shown?: string | undefined] {
  if (stored === "" || type === "e") return [""];
  if (type === "s") return [workbook.sharedString(Number(stored))];
  if (type === "b") return [stored === "1" ? "TRUE" : "FALSE"];
  const number = Number(stored);
  if (type !== "n" || !Number.isFinite(number)) return [stored];
  const format = workbook.formats[style];
  const plain = String(Number(number.toPrecision(15)));
  if (!format?.isDate) return [plain, format?.show?.(number)];
  if (number < 0 || number > LAST_DAY_NUMBER) return [plain];
  const daysSince1900 = number + (workbook.epoch - Date.UTC(1899, 11, 30)) / DAY;
  return [dateText(workbook.epoch, number), format.show?.(daysSince1900)];
}

async function* readRows(workbook: Workbook, sheet: Sheet): AsyncGenerator<Row> {
  const finished: Row[] = [];
  const collector = textCollector();
  let row: Row = { line: 0, cells: [] };
  let cell: Cell = { column: -1, type: undefined, style: 0 };
  let rowLength = 0;
  let sheetLength = 0;

  function finishCell(): void {
    const [value, shown] = readCell(workbook, cell, collector.take());
    if (value.trim() === "") return;
    if (cell.column >= MAX_COLUMNS) throw tooManyColumns(row.line);
    const text = shown || value;
    row.cells[cell.column] = text;
    if (text !== value) row.values = Object.assign(row.values ?? {}, { [cell.column]: value });
    rowLength += text.length;
    sheetLength += text.length;
    if (rowLength > MAX_ROW_LENGTH) throw tooLarge(`Row ${row.line} is too long.`);
    if (sheetLength > MAX_SHEET_LENGTH) throw tooLarge("This sheet inflates far past its size.");
  }

  const pieces = streamXml(sheet.part, {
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

export function openXlsx(bytes: Uint8Array, { sheet: wanted }: TableOptions): Table {
  const workbook = openWorkbook(bytes);
  const [first, ...others] = workbook.sheets
    .filter(({ name, isVisible }) =>
      wanted === undefined ? isVisible : name.trim().toLowerCase() === wanted.trim().toLowerCase(),
    )
    .slice(0, MAX_SHEETS)
    .map(
      (sheet): Table => ({
        form: { format: "xlsx", sheet: sheet.name },
        rows: () => readRows(workbook, sheet),
        otherSheets: [],
      }),
    );
  if (!first) {
    const names = workbook.sheets.slice(0, MAX_SHEETS).map(({ name }) => `"${name}"`);
    throw invalidField("sheet", `Name one of this file's sheets: ${names.join(", ")}.`);
  }
  return { ...first, otherSheets: others };
}

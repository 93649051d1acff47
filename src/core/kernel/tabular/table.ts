import * as z from "zod";
import { EXTENSIBLE } from "../../../platform/extensible.ts";
import type { Refusal } from "../refusals.ts";
import { tableRefusals } from "./refusals.ts";

export const MAX_TABLE_BYTES = 20_000_000;
export const MAX_ROWS = 100_000;
export const MAX_COLUMNS = 1000;
export const MAX_ROW_LENGTH = 250_000;

/** For the API reference only: a file is recognised by its content. */
export const TABLE_MEDIA_TYPES = [
  "text/csv",
  "text/tab-separated-values",
  "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
] as const;

export interface Row {
  /** Where the row starts, as a text editor or the spreadsheet numbers it. */
  line: number;
  /** Trimmed. Rows differ in length, so a cell may be missing. */
  cells: string[];
  /** By position, the number or date behind a workbook's cell that shows it in a format. */
  values?: Record<number, string>;
}

export const DELIMITERS = { tab: "\t", semicolon: ";", comma: ",", pipe: "|" } as const;

export type Delimiter = keyof typeof DELIMITERS | "none";

/** Each overrides what the reader would work out for itself. Spread its shape into a query. */
export const tableOptionsSchema = z
  .object({
    encoding: z.string().max(40).describe("Such as utf-8, windows-1251 or shift_jis."),
    delimiter: z.enum(["comma", "semicolon", "tab", "pipe", "none"]).meta(EXTENSIBLE),
    sheet: z.string().max(100).describe("The name of a workbook's sheet."),
  })
  .partial();

export type TableOptions = z.output<typeof tableOptionsSchema>;

export const tableFormSchema = z
  .object({ format: z.enum(["csv", "xlsx"]).meta(EXTENSIBLE), ...tableOptionsSchema.shape })
  .meta({ id: "FileFormat" });

export interface Table {
  /** How the file was read. */
  form: z.output<typeof tableFormSchema>;
  /** The rows that hold anything. Each call reads the file anew, a piece at a time. */
  rows(): AsyncIterable<Row>;
  /** A workbook's other visible sheets, unless the caller named one. */
  otherSheets: Table[];
}

export function unreadable(message: string): Refusal {
  return tableRefusals.unreadable_file({ message });
}

export function tooLarge(message: string): Refusal {
  return tableRefusals.table_too_large({ message });
}

export const tooManyRows = (): Refusal =>
  tooLarge("A file may have at most 100,000 rows below its header. Send it in parts.");

export const tooManyColumns = (line: number): Refusal =>
  tooLarge(`A file may have at most 1,000 columns, and the row on line ${line} has more.`);

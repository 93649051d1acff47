import { guardText } from "./formulas.ts";

export type CsvValue = string | number | boolean | readonly string[] | null | undefined;

export const CSV_MEDIA_TYPE = "text/csv; charset=utf-8";

/** Excel reads a file as UTF-8 only if it starts with this. */
export const BYTE_ORDER_MARK = "\ufeff";

/** Plain where that can be split again without doubt, and otherwise JSON. */
function listText(items: readonly string[]): string {
  return items.some((item) => /[,;\n]|^\[/.test(item)) ? JSON.stringify(items) : items.join("; ");
}

function csvCell(value: CsvValue): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "number") return String(value);
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  const text = guardText(typeof value === "string" ? value : listText(value));
  // Semicolons and tabs too: where Excel splits at them, a formula could start mid-cell.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(values: readonly CsvValue[]): string {
  return `${values.map(csvCell).join(",")}\r\n`;
}

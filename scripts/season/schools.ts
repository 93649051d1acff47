import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { Failure } from "../../src/cli/failure.ts";

/** A heading, or a notice such as the one that opens MLH's list. */
const isNoName = (text: string): boolean =>
  /^(school|name|school name)s?$/i.test(text) || text.length > 150;

/** The names in the first column of a CSV file. */
export function readSchools(path: string): string[] {
  const bytes = readFileSync(path);
  const options = { bom: true, relax_column_count: true, relax_quotes: true };
  let rows: string[][];
  try {
    rows = parse(bytes, { ...options, record_delimiter: ["\r\n", "\n", "\r"] });
  } catch (error) {
    throw new Failure(`${path} cannot be read as CSV: ${(error as Error).message}`);
  }
  const names = rows.map(([name = ""]) => name.replace(/\s+/g, " ").trim());
  if (names.some((name) => /[\0\uFFFD]/.test(name)))
    throw new Failure(`${path} is not UTF-8 text.`);
  const schools = names.filter((name) => name !== "" && !isNoName(name));
  if (schools.length === 0) throw new Failure(`${path} names no school.`);
  return schools;
}

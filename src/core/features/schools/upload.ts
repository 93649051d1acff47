import { sql } from "drizzle-orm";
import * as z from "zod";
import { rows } from "../../../platform/batch.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import { inPieces } from "../../kernel/pieces.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { findHeader, headerKey, openTable, rowsBelow } from "../../kernel/tabular/read.ts";
import {
  type Row,
  type Table,
  type TableOptions,
  tableFormSchema,
  tooLarge,
  unreadable,
} from "../../kernel/tabular/table.ts";
import { addNames, type ListContext, MAX_NAME_LENGTH, unlisted, unpunctuated } from "./list.ts";

const MAX_NAMES = 50_000;
/** A name with its folded copies and its words takes up to 15 KB, and a parameter may be 2 MB. */
const NAMES_PER_STATEMENT = 125;
const NAMES_PER_TRIP = 10_000;
const MAX_SKIPS_LISTED = 100;

export const schoolUploadSchema = z
  .object({
    dryRun: z.boolean(),
    file: tableFormSchema,
    created: z.int(),
    unchanged: z.int().describe("Names that were already listed."),
    duplicates: z
      .int()
      .describe("Names that the file repeats, ignoring case, accents and punctuation."),
    skipped: z.array(z.object({ line: z.int(), message: z.string() })).describe("The first 100."),
  })
  .meta({ id: "SchoolImport" });

type SchoolUpload = z.output<typeof schoolUploadSchema>;

const SCHOOL_HEADER =
  /^(listof|nameof)?(school|universit(y|ie)|college|institution)s?(names?|list)?$/;

function nameColumn(cells: readonly string[]): number {
  const keys = cells.map(headerKey);
  const column = keys.findIndex((key) => SCHOOL_HEADER.test(key));
  return column >= 0 ? column : keys.findIndex((key) => /^names?$/.test(key));
}

const filled = ({ cells }: Row): number => cells.filter(Boolean).length;

/** The first line of a list with no header may be prose about the list. */
function isProse(text: string): boolean {
  return (
    /^#|:$|\b(list|updated|exported)\b/i.test(text) || /^(\S+ ){8,}\S*[a-z\d]{3}[.!]$/.test(text)
  );
}

interface Layout {
  table: Table;
  column: number;
  header: Row | undefined;
}

/** A plain list has commas inside some of its names, where a table has them on every row. */
async function layoutOf(bytes: Uint8Array, options: TableOptions): Promise<Layout> {
  const table = openTable(bytes, options);
  const header = await findHeader(table, (cells) => Number(nameColumn(cells) >= 0));
  if (header && filled(header) > 1) {
    return { table, column: nameColumn(header.cells), header };
  }
  let [count, wide] = [0, 0];
  for await (const row of rowsBelow(table, header)) {
    count++;
    if (filled(row) > 1) wide++;
  }
  if (!header && wide > count / 2) {
    throw unreadable(
      'The file has several columns. Head the one with the names "School", or pass ' +
        "delimiter=none if each whole line is a name.",
    );
  }
  const whole = wide > 0 ? openTable(bytes, { delimiter: "none", ...options }) : table;
  return { table: whole, column: -1, header };
}

export async function readNames(
  bytes: Uint8Array,
  options: TableOptions,
): Promise<Pick<SchoolUpload, "file" | "duplicates" | "skipped"> & { names: string[] }> {
  const { table, column, header } = await layoutOf(bytes, options);
  const names = new Map<string, string>();
  const skipped: SchoolUpload["skipped"] = [];
  let duplicates = 0;
  for await (const { line, cells } of rowsBelow(table, header)) {
    const skip = (message: string): unknown =>
      skipped.length < MAX_SKIPS_LISTED && skipped.push({ line, message });
    const cell = (column < 0 ? cells.find(Boolean) : cells[column]) ?? "";
    const name = cell.replace(/[\s\p{Cc}]+/gu, " ").trim();
    if (name.length > MAX_NAME_LENGTH) skip(`A name has at most ${MAX_NAME_LENGTH} characters.`);
    else if (!/\p{L}/u.test(name)) skip("The row has no name.");
    else if (!header && names.size === 0 && isProse(name)) skip("This reads as a title.");
    else if (names.has(unpunctuated(name))) duplicates++;
    else names.set(unpunctuated(name), name);
    if (names.size > MAX_NAMES) throw tooLarge("Upload at most 50,000 names at a time.");
  }
  if (names.size === 0) throw unreadable("The file holds no names.");
  return { file: table.form, names: [...names.values()], duplicates, skipped };
}

/** Adds the file's names. It removes none, undoes no merge and changes nobody's answer. */
export async function importSchools(
  ctx: ListContext,
  bytes: Uint8Array,
  { dryRun, ...options }: TableOptions & { dryRun: boolean },
): Promise<SchoolUpload> {
  authorize(ctx, all("schools:manage"));
  const { names, ...report } = await readNames(bytes, options);
  let created = 0;
  for (const trip of inPieces(names, NAMES_PER_TRIP)) {
    const parts = inPieces(trip, NAMES_PER_STATEMENT);
    const [counts] = await ctx.db.batch([
      parts.map((part) =>
        rows<{ n: number }>(sql`select count(*) as n ${unlisted(ctx, part, "bare")}`),
      ),
      !dryRun && parts.map((part) => addNames(ctx, part, "bare")),
      !dryRun && auditStep(ctx, "schools.imported", { details: { names: trip.length } }),
    ]);
    for (const [count] of counts) created += count?.n ?? 0;
  }
  return { ...report, dryRun, created, unchanged: names.length - created };
}

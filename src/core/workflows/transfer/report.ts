import * as z from "zod";
import type { FieldError } from "../../kernel/refusals.ts";
import { tableFormSchema } from "../../kernel/tabular/table.ts";
import type { Column } from "./headers.ts";

/** A reply is stored for its `Idempotency-Key`, in a row of at most 2 MB. */
const MAX_ERROR_BYTES = 1_500_000;
const MAX_WARNING_KINDS = 200;
const LINES_PER_WARNING = 20;

const causeShape = { field: z.string(), code: z.string(), message: z.string() };

export const importReportSchema = z
  .object({
    dryRun: z.boolean(),
    file: tableFormSchema,
    headerLine: z.int(),
    mapping: z
      .array(
        z.object({
          header: z.string(),
          field: z.string().nullable(),
          choice: z.string().optional(),
        }),
      )
      .describe("Each column in order. One whose field is null was left out."),
    counts: z.object({
      rows: z.int(),
      created: z.int(),
      updated: z.int(),
      unchanged: z.int().describe("Already registered."),
      failed: z.int(),
    }),
    errors: z
      .array(z.object({ line: z.int(), column: z.string().nullable(), ...causeShape }))
      .describe("Why each failed row was left out. It is cut off at 1.5 MB, about 10,000 causes."),
    warnings: z
      .array(z.object({ ...causeShape, rows: z.int(), lines: z.array(z.int()) }))
      .describe("What good rows lack, with how many rows lack it and their first 20 lines."),
  })
  .meta({ id: "ImportReport" });

export type ImportReport = z.output<typeof importReportSchema>;

/** Gathers what is wrong with rows, up to a fixed size. */
export class Findings {
  readonly errors: ImportReport["errors"] = [];
  readonly #warnings = new Map<string, ImportReport["warnings"][number]>();
  readonly #columns: readonly Column[];
  #errorBytes = 0;

  constructor(columns: readonly Column[]) {
    this.#columns = columns;
  }

  get warnings(): ImportReport["warnings"] {
    return [...this.#warnings.values()];
  }

  fail(line: number, causes: readonly FieldError[]): void {
    for (const cause of causes) {
      const header = this.#columns.find(({ field }) => field === cause.field)?.header;
      const error = { line, column: header ?? null, ...cause };
      this.#errorBytes += Buffer.byteLength(JSON.stringify(error));
      if (this.#errorBytes <= MAX_ERROR_BYTES) this.errors.push(error);
    }
  }

  warn(line: number, causes: readonly FieldError[]): void {
    for (const cause of causes) {
      const kind = `${cause.field} ${cause.code}`;
      const warning = this.#warnings.get(kind) ?? { ...cause, rows: 0, lines: [] };
      if (++warning.rows <= LINES_PER_WARNING) warning.lines.push(line);
      if (this.#warnings.size < MAX_WARNING_KINDS) this.#warnings.set(kind, warning);
    }
  }
}

import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { importRefSchema } from "../../features/transfer/list.ts";
import type { FieldError } from "../../kernel/refusals.ts";
import { tableFormSchema } from "../../kernel/tabular/table.ts";
import { doubtSchema } from "./doubts.ts";
import type { Column } from "./headers.ts";
import type { Layout } from "./layout.ts";
import { previewSchema } from "./preview.ts";
import { takenBackSchema } from "./undo.ts";

/** A reply is stored for its `Idempotency-Key`, in a row of at most 2 MB. */
const MAX_ERROR_BYTES = 1_500_000;
const MAX_WARNING_KINDS = 200;
const LINES_PER_WARNING = 20;

const causeShape = { field: z.string(), code: z.string(), message: z.string() };

export const importReportSchema = z
  .object({
    dryRun: z.boolean(),
    id: idSchema.nullable().describe("The import, to correct or undo. Null in a dry run."),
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
    unused: z
      .array(z.object({ position: z.int(), header: z.string(), rows: z.int() }))
      .describe("The columns that were left out, with how many rows have something there."),
    rememberedFrom: importRefSchema.nullable().describe("The import whose mapping was used again."),
    doubts: z.array(doubtSchema).describe("What the file leaves open."),
    correction: z
      .object({ of: importRefSchema, ...takenBackSchema.shape })
      .nullable()
      .describe(
        "The import that this one corrects, and what becomes of people it no longer lists.",
      ),
    differing: z.int().describe("How many more `existing=update` would change."),
    preview: previewSchema.optional().describe("In a dry run."),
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

type OfLayout = "file" | "headerLine" | "mapping" | "unused" | "rememberedFrom" | "doubts";

export function describeLayout(layout: Layout): Pick<ImportReport, OfLayout> {
  const { table, header, columns, survey, recalledFrom, doubts } = layout;
  const unused = columns.flatMap(({ header, field }, index) => {
    const rows = survey.columns[index]?.filled ?? 0;
    return field || (header === "" && rows === 0) ? [] : [{ position: index + 1, header, rows }];
  });
  const rememberedFrom = recalledFrom ?? null;
  return {
    file: table.form,
    headerLine: header.line,
    mapping: columns,
    unused,
    rememberedFrom,
    doubts,
  };
}

/** Gathers what is wrong with rows, up to a fixed size. */
export class Findings {
  readonly errors: ImportReport["errors"] = [];
  readonly #warnings = new Map<string, ImportReport["warnings"][number]>();
  readonly #columns: readonly Column[];
  #errorBytes = 0;
  failed = 0;

  constructor(columns: readonly Column[]) {
    this.#columns = columns;
  }

  get warnings(): ImportReport["warnings"] {
    return [...this.#warnings.values()];
  }

  fail(line: number, causes: readonly FieldError[]): void {
    this.failed++;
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

import * as z from "zod";
import { selectionShape } from "../../core/features/search/selection.ts";
import { filterSchema } from "../../core/kernel/filters/filter.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { dateOrderSchema } from "../../core/kernel/tabular/dates.ts";
import {
  MAX_TABLE_BYTES,
  TABLE_MEDIA_TYPES,
  tableOptionsSchema,
} from "../../core/kernel/tabular/table.ts";
import { shortName } from "../../core/model/forms/definition.ts";
import { EXPORT_AUDIENCES } from "../../core/workflows/transfer/audiences.ts";
import * as exporting from "../../core/workflows/transfer/export.ts";
import * as importing from "../../core/workflows/transfer/import.ts";
import { importReportSchema } from "../../core/workflows/transfer/report.ts";
import { resumeBook } from "../../core/workflows/transfer/resume-book.ts";
import { INCOMPLETE } from "../../core/workflows/transfer/rows.ts";
import { attachment } from "../../http/attachment.ts";
import { parseJson, readBytes } from "../../http/body.ts";
import { flag, route } from "../framework/route.ts";
import { namedSavedFilter } from "../shared/saved-filter.ts";

/** A query parameter that holds JSON. */
function json<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>, string> {
  const parsed = z.string().transform((text, check): unknown => {
    try {
      return parseJson(text);
    } catch {
      check.addIssue("Must be JSON, at most 32 levels deep.");
      return z.NEVER;
    }
  });
  return parsed.pipe(schema);
}

const selection = {
  filter: json(filterSchema).optional().describe("A `Filter`, as JSON."),
  savedFilter: selectionShape.savedFilter,
};

const mayDownload = [all("registrations:export"), all("registrations:read-shared")] as const;

export const importRegistrations = route({
  method: "POST",
  path: "/api/v1/events/{event}/registrations/import",
  summary: "Import registrations from a file",
  description:
    "The body is a CSV, TSV or xlsx file of at most 20 MB. Good rows land and bad ones are " +
    "reported. Importing twice changes nothing.",
  access: [all("registrations:import")],
  query: z.strictObject({
    dryRun: flag,
    form: shortName.optional().describe("The form of every row. The default is the hackers'."),
    columns: json(z.record(z.string(), z.string().nullable()))
      .optional()
      .describe('Overrides the match, as JSON: `{"Uni": "school", "#7": null}`.'),
    dateOrder: dateOrderSchema.optional(),
    incomplete: z
      .enum(INCOMPLETE)
      .default("submit")
      .describe("What becomes of a row that lacks a required answer."),
    existing: z
      .enum(["keep", "update"])
      .default("keep")
      .describe("What becomes of the answers of someone who is already registered."),
    notify: flag.describe("Mails each person who is newly registered, and a minor's guardian."),
    ...tableOptionsSchema.shape,
  }),
  upload: TABLE_MEDIA_TYPES,
  reply: importReportSchema,
  idempotent: true,
  handle: async ({ ctx, query, exchange }) =>
    importing.importRegistrations(ctx, await readBytes(exchange.req.raw, MAX_TABLE_BYTES), query),
});

export const exportRegistrations = route({
  method: "GET",
  path: "/api/v1/events/{event}/registrations/export",
  summary: "Export registrations",
  description: "The files for sponsors and for MLH hold only those who consented to each.",
  access: mayDownload,
  preload: namedSavedFilter,
  query: z.strictObject({
    format: z.enum(["csv", "jsonl"]).default("csv"),
    audience: z.enum(EXPORT_AUDIENCES).optional().describe("The default is the caller's own."),
    labels: flag.describe("Gives choices as people read them. MLH's file always has their values."),
    ...selection,
  }),
  reply: ["text/csv", "application/x-ndjson"],
  handle: async ({ ctx, query }) => attachment(await exporting.exportRegistrations(ctx, query)),
});

export const downloadResumeBook = route({
  method: "GET",
  path: "/api/v1/events/{event}/resume-book",
  summary: "Download the resume book",
  description: "A ZIP of the resumes of those who share with sponsors, with `index.csv`.",
  access: mayDownload,
  preload: namedSavedFilter,
  query: z.strictObject(selection),
  reply: ["application/zip"],
  handle: async ({ ctx, query }) => attachment(await resumeBook(ctx, query)),
});

import * as z from "zod";
import { selectionShape } from "../../core/features/search/selection.ts";
import { filterSchema } from "../../core/kernel/filters/filter.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { EXPORT_AUDIENCES } from "../../core/workflows/transfer/audiences.ts";
import * as exporting from "../../core/workflows/transfer/export.ts";
import { resumeBook } from "../../core/workflows/transfer/resume-book.ts";
import { attachment } from "../../http/attachment.ts";
import { flag, route } from "../framework/route.ts";
import { namedSavedFilter } from "../shared/saved-filter.ts";
import { json } from "./json-query.ts";

const selection = {
  filter: json(filterSchema).optional().describe("A `Filter`, as JSON."),
  savedFilter: selectionShape.savedFilter,
};

const mayDownload = [all("registrations:export"), all("registrations:read-shared")] as const;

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

import * as z from "zod";
import * as listing from "../../core/features/transfer/list.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { dateOrderSchema } from "../../core/kernel/tabular/dates.ts";
import {
  MAX_TABLE_BYTES,
  TABLE_MEDIA_TYPES,
  tableOptionsSchema,
} from "../../core/kernel/tabular/table.ts";
import { shortName } from "../../core/model/forms/definition.ts";
import * as importing from "../../core/workflows/transfer/import.ts";
import { importReportSchema } from "../../core/workflows/transfer/report.ts";
import { INCOMPLETE } from "../../core/workflows/transfer/rows.ts";
import * as undoing from "../../core/workflows/transfer/undo.ts";
import { readBytes } from "../../http/body.ts";
import { idSchema } from "../../platform/ids.ts";
import { timeZone } from "../../platform/time.ts";
import { dryRunQuery, flag, pageOf, paging, route } from "../framework/route.ts";
import { json } from "./json-query.ts";

const access = [all("registrations:import")] as const;

export const importRegistrations = route({
  method: "POST",
  path: "/api/v1/events/{event}/registrations/import",
  summary: "Import registrations from a file",
  description:
    "The body is a CSV, TSV or xlsx file of at most 20 MB. Good rows land and bad ones are " +
    "reported. Importing twice changes nothing, and importing with another mapping corrects.",
  access,
  query: z.strictObject({
    dryRun: flag,
    form: shortName.optional().describe("The form of every row. The default is the hackers'."),
    columns: json(z.record(z.string(), z.string().nullable()))
      .optional()
      .describe('Overrides the match, as JSON: `{"Uni": "school", "#7": null}`.'),
    remembered: flag.describe("Starts from the mapping of the last import with such headers."),
    corrects: z
      .union([idSchema, z.literal("none")])
      .optional()
      .describe("The import that this one replaces. The default is that of the same file."),
    name: z.string().trim().max(200).optional().describe("Such as the file's, for the list."),
    dateOrder: dateOrderSchema.optional(),
    timeZone: timeZone.optional().describe("Of times that name none. The default is the event's."),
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

export const listImports = route({
  method: "GET",
  path: "/api/v1/events/{event}/imports",
  summary: "List the imports that can be corrected or undone",
  access,
  query: z.strictObject(paging),
  reply: pageOf(listing.importSchema),
  handle: ({ ctx, query }) => listing.listImports(ctx, query),
});

export const undoImport = route({
  method: "POST",
  path: "/api/v1/events/{event}/imports/{import}/undo",
  summary: "Undo an import",
  description:
    "Deletes the registrations that it made, unless they are in use, and restores the answers " +
    "that it replaced, unless they have changed since. It also takes `registrations:write` and " +
    "`registrations:delete`. A repeat does only what is left.",
  access,
  query: dryRunQuery,
  reply: undoing.undoReportSchema,
  handle: ({ ctx, params, query }) => undoing.undoImport(ctx, params.import, query),
});

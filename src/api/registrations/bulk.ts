import * as z from "zod";
import { decideInBulk } from "../../core/features/admissions/bulk-decide.ts";
import { selectionShape } from "../../core/features/search/selection.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { deadlinesSchema, registrationViewSchema } from "../../core/model/registrations/view.ts";
import { editInBulk } from "../../core/workflows/registrations/bulk-edit.ts";
import { deleteInBulk } from "../../core/workflows/registrations/removal.ts";
import { dryRunQuery, route } from "../framework/route.ts";
import { namedSavedFilter } from "../shared/saved-filter.ts";

export const bulkEditRegistrations = route({
  method: "POST",
  path: "/api/v1/events/{event}/registrations/bulk-edit",
  summary: "Edit every registration that a filter matches",
  description: "Each row's own form judges the edit. If any refuses, nothing changes.",
  access: [all("registrations:write")],
  preload: namedSavedFilter,
  query: dryRunQuery,
  body: z.strictObject({
    ...selectionShape,
    set: z
      .strictObject({
        answers: z.record(z.string(), z.unknown()).describe("Merged by key. Null removes one."),
        staffNotes: z.string().max(10_000),
        emailConfirmed: z.boolean(),
        personalDeadlines: z.strictObject(deadlinesSchema.shape).partial(),
      })
      .partial(),
  }),
  reply: z.object({
    dryRun: z.boolean(),
    matched: z.int(),
    changed: z.int().describe("The matched rows that were not already as wanted."),
    kept: z
      .int()
      .describe("The rows that keep a No to a consent, or the name of a guardian who consented."),
  }),
  handle: async ({ ctx, query, body: { set, ...selection } }) => ({
    ...query,
    ...(await editInBulk(ctx, selection, set, query)),
  }),
});

export const bulkDecideRegistrations = route({
  method: "POST",
  path: "/api/v1/events/{event}/registrations/bulk-decide",
  summary: "Give one decision to every application that a filter matches",
  description:
    "Nothing is released. If the seats run out, nothing changes, and a dry run says so. " +
    "It also needs the rights to read registrations and decisions.",
  access: [all("decisions:write")],
  preload: namedSavedFilter,
  query: dryRunQuery,
  body: z.strictObject({
    ...selectionShape,
    decision: registrationViewSchema.shape.releasedDecision.describe("Null takes it back."),
  }),
  reply: z.object({
    dryRun: z.boolean(),
    matched: z.int(),
    changed: z.int().describe("The matched applications that did not have this decision."),
    leftOut: z.int().describe("Drafts, withdrawn applications and your own."),
  }),
  handle: async ({ ctx, query, body: { decision, ...selection } }) => ({
    ...query,
    ...(await decideInBulk(ctx, selection, decision, query)),
  }),
});

export const bulkDeleteRegistrations = route({
  method: "POST",
  path: "/api/v1/events/{event}/registrations/bulk-delete",
  summary: "Delete every registration that a filter matches",
  description: "Each can be restored.",
  access: [all("registrations:delete")],
  preload: namedSavedFilter,
  query: dryRunQuery,
  body: z.strictObject(selectionShape),
  reply: z.object({ dryRun: z.boolean(), matched: z.int() }),
  handle: async ({ ctx, query, body }) => ({
    ...query,
    matched: (await deleteInBulk(ctx, body, query)).length,
  }),
});

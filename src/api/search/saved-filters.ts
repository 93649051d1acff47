import * as z from "zod";
import * as saved from "../../core/features/search/saved-filters.ts";
import { filterSchema } from "../../core/kernel/filters/filter.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { seenVersion, shownVersion } from "../../core/kernel/versions.ts";
import { shortName } from "../../core/model/forms/definition.ts";
import * as removal from "../../core/workflows/uses/removal.ts";
import { instant } from "../../platform/time.ts";
import { route } from "../framework/route.ts";
import { versionQuery } from "../shared/version-query.ts";

const savedFilterSchema = z
  .object({
    name: z.string(),
    description: z.string(),
    filter: filterSchema,
    editedAt: instant,
    version: shownVersion,
    problem: z.string().nullable().describe("Why it cannot run until it is edited, or null."),
  })
  .meta({ id: "SavedFilter" });

export const listSavedFilters = route({
  method: "GET",
  path: "/api/v1/events/{event}/saved-filters",
  summary: "List saved filters",
  access: [all("registrations:read")],
  reply: z.object({ items: z.array(savedFilterSchema) }),
  handle: async ({ ctx }) => ({ items: await saved.listSavedFilters(ctx) }),
});

export const getSavedFilter = route({
  method: "GET",
  path: "/api/v1/events/{event}/saved-filters/{savedFilter}",
  summary: "Get a saved filter",
  access: [all("registrations:read")],
  reply: savedFilterSchema,
  handle: ({ ctx, params }) => saved.getSavedFilter(ctx, params.savedFilter),
});

export const saveFilter = route({
  method: "PUT",
  path: "/api/v1/events/{event}/saved-filters/{savedFilter}",
  summary: "Create or replace a saved filter",
  description: "It names an audience for searches, bulk edits, exports and mail.",
  access: [all("registrations:write")],
  body: z.strictObject({
    description: z.string().max(500).default(""),
    filter: filterSchema,
    version: seenVersion,
  }),
  reply: savedFilterSchema,
  handle: ({ ctx, params, body }) =>
    saved.saveFilter(ctx, {
      ...body,
      name: parseInput(z.object({ savedFilter: shortName }), params).savedFilter,
    }),
});

export const deleteSavedFilter = route({
  method: "DELETE",
  path: "/api/v1/events/{event}/saved-filters/{savedFilter}",
  summary: "Delete a saved filter",
  access: [all("registrations:write")],
  query: versionQuery,
  handle: ({ ctx, params, query }) =>
    removal.deleteSavedFilter(ctx, params.savedFilter, query.version),
});

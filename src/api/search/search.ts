import * as z from "zod";
import * as registrations from "../../core/features/search/registrations.ts";
import { selectionShape } from "../../core/features/search/selection.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { FIELD_TYPES } from "../../core/kernel/filters/catalogue.ts";
import { type Filter, filterSchema, searchText } from "../../core/kernel/filters/filter.ts";
import type { Results } from "../../core/kernel/filters/search.ts";
import { sortKeySchema } from "../../core/kernel/filters/sort.ts";
import { invalidField, parseInput } from "../../core/kernel/refusals.ts";
import { all, self } from "../../core/kernel/rights/grants.ts";
import { CAPACITIES, widestCapacity } from "../../core/model/registrations/audience.ts";
import { STATUSES } from "../../core/model/registrations/status.ts";
import { registrationViewSchema } from "../../core/model/registrations/view.ts";
import { parseJson } from "../../http/body.ts";
import { EXTENSIBLE } from "../../platform/extensible.ts";
import { deletedChoice, pageOf, paging, route } from "../framework/route.ts";
import { namedSavedFilter } from "../shared/saved-filter.ts";

const access = [
  self("registrations:read"),
  all("registrations:read-shared"),
  all("door:scan"),
] as const;

const { id, email, kind, answers, files } = registrationViewSchema.shape;

const foundSchema = registrationViewSchema
  .partial()
  .extend({ id, email, kind, answers, files })
  .meta({ id: "FoundRegistration", description: "Sponsors and the door get only their fields." });

const resultsSchema = pageOf(foundSchema)
  .extend({ total: z.int().nullable().describe("Of all pages. Null on a page after a cursor.") })
  .meta({ id: "FoundRegistrations" });

const searchScope = {
  as: z.enum(CAPACITIES).optional().describe("The default is the first that the caller may use."),
  deleted: deletedChoice,
};

const pageNumber = z.coerce.number<number>().int().min(1).max(1_000_000);
const pages = { ...paging, page: pageNumber.optional().describe("From 1, in place of a cursor.") };

function commaSeparated<Item extends z.ZodType<unknown, string>>(
  item: Item,
): z.ZodOptional<z.ZodType<z.output<Item>[], string>> {
  const split = z.string().transform((text) => text.split(",").map((part) => part.trim()));
  return split.pipe(z.array<z.ZodType<z.output<Item>, string>>(item as never)).optional();
}

function filterIn(text: string): Filter {
  let filter: unknown;
  try {
    filter = parseJson(text);
  } catch {
    throw invalidField("filter", "Must be JSON, nested at most 32 levels deep.");
  }
  return parseInput(z.object({ filter: filterSchema }), { filter }).filter;
}

async function find(
  ctx: EventContext,
  request: Parameters<typeof registrations.searchRegistrants>[1],
): Promise<Results<registrations.FoundView>> {
  const as = request.as ?? widestCapacity(ctx);
  const withTotal = request.cursor === undefined;
  const results = await registrations.searchRegistrants(ctx, { ...request, as, withTotal });
  return { ...results, items: results.items.map(({ view }) => view) };
}

export const listRegistrations = route({
  method: "GET",
  path: "/api/v1/events/{event}/registrations",
  summary: "List registrations",
  description: "Staff reach everyone, sponsors those who consented, and an applicant themselves.",
  access,
  preload: namedSavedFilter,
  query: z.strictObject({
    q: searchText.optional().describe("Words to find in the address and the answers."),
    status: commaSeparated(z.enum(STATUSES)),
    kind: commaSeparated(z.string()),
    filter: z.string().optional().describe("A `Filter`, as JSON."),
    savedFilter: selectionShape.savedFilter,
    sort: commaSeparated(sortKeySchema).describe("Such as `-scores.final,answers.lastName`."),
    ...searchScope,
    ...pages,
  }),
  reply: resultsSchema,
  handle({ ctx, query: { q, status, kind, filter, ...request } }) {
    const and: Filter[] = filter === undefined ? [] : [filterIn(filter)];
    if (q) and.push({ text: q });
    if (status) and.push({ field: "status", op: "in", value: status });
    if (kind) and.push({ field: "kind", op: "in", value: kind });
    return find(ctx, { ...request, filter: { and } });
  },
});

export const searchRegistrations = route({
  method: "POST",
  path: "/api/v1/events/{event}/registrations/search",
  summary: "Search registrations",
  description: "It changes nothing. It is a POST so that a long filter fits.",
  access,
  preload: namedSavedFilter,
  body: z.strictObject({
    ...selectionShape,
    sort: z
      .array(sortKeySchema)
      .optional()
      .describe("Field names, with `-` before for descending."),
    ...searchScope,
    ...pages,
  }),
  reply: resultsSchema,
  handle: ({ ctx, body }) => find(ctx, body),
});

export const countRegistrations = route({
  method: "POST",
  path: "/api/v1/events/{event}/registrations/counts",
  summary: "Count registrations by some fields",
  description: "A list counts once under each of its items.",
  access,
  preload: namedSavedFilter,
  body: z.strictObject({
    by: z.array(z.string().max(300)).default([]),
    ...selectionShape,
    ...searchScope,
  }),
  reply: z.object({
    total: z.int(),
    items: z.array(z.object({ values: z.record(z.string(), z.unknown()), count: z.int() })),
    truncated: z.boolean().describe("Only the 10,000 largest groups are here."),
  }),
  async handle({ ctx, body }) {
    const as = body.as ?? widestCapacity(ctx);
    const { groups, ...counted } = await registrations.countRegistrations(ctx, { ...body, as });
    return { ...counted, items: groups };
  },
});

export const listRegistrationFields = route({
  method: "GET",
  path: "/api/v1/events/{event}/registrations/fields",
  summary: "List the fields that the caller may filter, sort and count by",
  access,
  query: z.strictObject({ as: searchScope.as }),
  reply: z.object({
    items: z.array(
      z.object({
        name: z.string(),
        type: z.enum(FIELD_TYPES).meta(EXTENSIBLE),
        label: z.string().optional(),
        inTextSearch: z.boolean(),
      }),
    ),
  }),
  handle: ({ ctx, query }) => ({
    items: registrations.describeFields(ctx, query.as ?? widestCapacity(ctx)),
  }),
});

export const getSharedRegistration = route({
  method: "GET",
  path: "/api/v1/events/{event}/shared-registrations/{registration}",
  summary: "Read what one applicant shares with sponsors",
  access: [all("registrations:read-shared")],
  reply: foundSchema,
  handle: ({ ctx, params }) => registrations.readSharedRegistration(ctx, params.registration),
});

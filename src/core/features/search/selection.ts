import type { SQL } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { Catalogue } from "../../kernel/filters/catalogue.ts";
import { type Filter, filterSchema, oneTerm } from "../../kernel/filters/filter.ts";
import { checkFilter, conditionFor } from "../../kernel/filters/patterns.ts";
import { filterRefusals } from "../../kernel/filters/refusals.ts";
import { invalidField, Refusal } from "../../kernel/refusals.ts";
import { shortName } from "../../model/forms/definition.ts";
import { withChoiceValues } from "./choice-values.ts";
import { registrationCatalogue, type SearchScope } from "./registration-fields.ts";
import { loadSavedFilterUnchecked } from "./saved-filters.ts";
import { refuseUnreleasedFilterStep } from "./unreleased.ts";

/** Which registrations a request means: those that pass both, or with neither, all of them. */
export interface Selection {
  filter?: Filter | undefined;
  savedFilter?: string | undefined;
}

/** Spread into a body's shape. */
export const selectionShape = {
  filter: filterSchema.optional(),
  savedFilter: shortName.optional().describe("The name of a saved filter. `filter` narrows it."),
};

async function usableSavedFilter(
  ctx: EventContext,
  catalogue: Catalogue,
  name: string,
): Promise<Filter> {
  const { filter } = await loadSavedFilterUnchecked(ctx, name);
  try {
    checkFilter(catalogue, filter);
  } catch (error) {
    if (!(error instanceof Refusal) || error.code !== "unknown_field") throw error;
    // Naming the field would tell a sponsor what the form asks in private.
    throw filterRefusals.unknown_field({
      message: `The saved filter “${name}” uses a question that has been removed, or a field that you cannot search.`,
    });
  }
  return filter;
}

/** The selection as one filter. A saved filter costs a trip, unless it was preloaded. */
export async function resolveSelection(
  ctx: EventContext,
  catalogue: Catalogue,
  { filter, savedFilter }: Selection,
): Promise<Filter> {
  const parts = filter ? [withChoiceValues(ctx.event, filter)] : [];
  if (savedFilter === undefined) return { and: parts };
  return { and: [oneTerm(await usableSavedFilter(ctx, catalogue, savedFilter)), ...parts] };
}

/**
 * A selection as a condition on `registrations`, for any statement whose table has that name. It
 * checks the caller's right, and includes the event, deletion and, `as` a sponsor, consent. A saved
 * filter costs a trip, and so do patterns.
 */
export async function selectionSql(
  ctx: EventContext,
  selection: Selection,
  searchScope: SearchScope = {},
): Promise<SQL> {
  return (await select(ctx, selection, searchScope)).where;
}

export interface Selected {
  where: SQL;
  /** Put it in the batch of an act that shows applicants or outsiders who was selected. */
  secrecyGuard: Step;
}

/** `selectionSql`, with the guard that keeps unreleased decisions from showing through it. */
export async function select(
  ctx: EventContext,
  selection: Selection,
  searchScope: SearchScope = {},
): Promise<Selected> {
  const catalogue = registrationCatalogue(ctx, searchScope);
  const filter = await resolveSelection(ctx, catalogue, selection);
  const where = await conditionFor(ctx, catalogue, filter);
  return { where, secrecyGuard: refuseUnreleasedFilterStep(ctx, filter) };
}

/** A change must say whom it means, so that a forgotten filter does not reach everyone. */
export function requireSelection({ filter, savedFilter }: Selection): void {
  if (filter !== undefined || savedFilter !== undefined) return;
  throw invalidField(
    "filter",
    'Give a filter or a savedFilter. {"and": []} is everyone.',
    "required",
  );
}

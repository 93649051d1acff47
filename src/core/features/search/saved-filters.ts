import { eq, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import { atEvent, type EventContext, type Preload, systemContext } from "../../kernel/context.ts";
import type { Catalogue } from "../../kernel/filters/catalogue.ts";
import type { Filter } from "../../kernel/filters/filter.ts";
import { checkFilter } from "../../kernel/filters/patterns.ts";
import { found, Refusal } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { freshVersion, nextVersionSql, versionMustBeStep } from "../../kernel/versions.ts";
import { formsUnchangedStep } from "../../model/forms/stamp.ts";
import { withChoiceValues } from "./choice-values.ts";
import { searchRefusals } from "./refusals.ts";
import { registrationCatalogue } from "./registration-fields.ts";
import { type SavedFilter, savedFilters } from "./tables.ts";

const MAX_PER_EVENT = 200;

export interface NamedFilter {
  name: string;
  description: string;
  filter: Filter;
}

function named({ event }: EventContext, name: string): SQL {
  return allOf(eq(savedFilters.eventId, event.id), eq(savedFilters.name, name));
}

export function savedFilterMustExistStep(ctx: EventContext, name: string): Step {
  return guard(anyRow(savedFilters, named(ctx, name)), searchRefusals.saved_filter_not_found());
}

/** The steps that give a new event its presets' filters. Of two with one name, the earlier stays. */
export function addSavedFiltersStep(
  { db, now }: Runtime,
  eventId: string,
  filters: readonly NamedFilter[],
): Step {
  return filters.map((each) =>
    db
      .insert(savedFilters)
      .values({ ...each, eventId, editedAt: now, version: freshVersion({ now }) })
      .onConflictDoNothing(),
  );
}

const preloadedNames = new WeakMap<Preload, string>();

/** Reads a saved filter with the context, where `loadSavedFilterUnchecked` finds it. */
export function preloadSavedFilter(name: string): Preload {
  const preload: Preload = ({ db }, eventId) =>
    db
      .select()
      .from(savedFilters)
      .where(allOf(eq(savedFilters.eventId, eventId), eq(savedFilters.name, name)));
  preloadedNames.set(preload, name);
  return preload;
}

/** One round trip, unless it was preloaded. */
export async function loadSavedFilterUnchecked(
  ctx: EventContext,
  name: string,
): Promise<SavedFilter> {
  const { db, preloaded } = ctx;
  const [saved] =
    preloaded && preloadedNames.get(preloaded.by) === name
      ? (preloaded.rows as SavedFilter[])
      : await db.select().from(savedFilters).where(named(ctx, name));
  return found(saved, searchRefusals.saved_filter_not_found);
}

/** Every field of the event, whatever the caller may read. */
export function wholeCatalogue(ctx: EventContext): Catalogue {
  return registrationCatalogue(atEvent(systemContext(ctx), ctx.event));
}

/** Why nobody can run the filter. Release 0.1.0 let a question go from under one. */
export function filterProblem(whole: Catalogue, filter: Filter): string | null {
  try {
    checkFilter(whole, filter);
    return null;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return error.code === "unknown_field"
      ? "The filter uses a question that has been removed, or hidden from staff."
      : "The filter no longer fits the questions that it uses.";
  }
}

export type SavedFilterView = SavedFilter & { problem: string | null };

export async function getSavedFilter(ctx: EventContext, name: string): Promise<SavedFilterView> {
  authorize(ctx, all("registrations:read"));
  const saved = await loadSavedFilterUnchecked(ctx, name);
  return { ...saved, problem: filterProblem(wholeCatalogue(ctx), saved.filter) };
}

export async function listSavedFilters(ctx: EventContext): Promise<SavedFilterView[]> {
  authorize(ctx, all("registrations:read"));
  const ofEvent = eq(savedFilters.eventId, ctx.event.id);
  const stored = await ctx.db.select().from(savedFilters).where(ofEvent).orderBy(savedFilters.name);
  const whole = wholeCatalogue(ctx);
  return stored.map((saved) => ({ ...saved, problem: filterProblem(whole, saved.filter) }));
}

/** Creates the filter or replaces it. Whoever saves one must be able to run it. */
export async function saveFilter(
  ctx: EventContext,
  { version, ...given }: NamedFilter & { version?: number | undefined },
): Promise<SavedFilterView> {
  authorize(ctx, all("registrations:write"));
  checkFilter(registrationCatalogue(ctx), given.filter);
  const { db, event, now } = ctx;
  const filter = withChoiceValues(event, given.filter);
  const row = { ...given, filter, eventId: event.id, editedAt: now };
  const [, , [saved]] = await db.batch([
    // Or a question that is being removed at this moment could be left with a filter on it.
    formsUnchangedStep(event),
    versionMustBeStep(savedFilters, named(ctx, given.name), version),
    db
      .insert(savedFilters)
      .values({ ...row, version: freshVersion(ctx) })
      .onConflictDoUpdate({
        target: [savedFilters.eventId, savedFilters.name],
        set: { ...row, version: nextVersionSql(savedFilters) },
      })
      .returning(),
    guard(
      sql`${db.$count(savedFilters, eq(savedFilters.eventId, event.id))} <= ${MAX_PER_EVENT}`,
      searchRefusals.too_many_saved_filters(),
    ),
    auditStep(ctx, "saved-filter.saved", { target: given.name }),
  ]);
  return { ...found(saved, searchRefusals.saved_filter_not_found), problem: null };
}

export function deleteSavedFilterStep(ctx: EventContext, name: string, version?: number): Step {
  authorize(ctx, all("registrations:write"));
  return [
    savedFilterMustExistStep(ctx, name),
    versionMustBeStep(savedFilters, named(ctx, name), version),
    ctx.db.delete(savedFilters).where(named(ctx, name)),
    auditStep(ctx, "saved-filter.deleted", { target: name }),
  ];
}

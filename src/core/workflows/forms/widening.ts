// An answer that is no longer asked counts as blank, and a rule such as "is not" matches a blank.

import { eq, not } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { listInWords } from "../../../shared/words.ts";
import { savedFilters } from "../../features/search/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { branchesOf, type Filter, type Term } from "../../kernel/filters/filter.ts";
import { refusals } from "../../kernel/refusals.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { peopleOnForm } from "../../model/registrations/on-form.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { effectsOnAsking, type FormChange } from "./effects.ts";

function matchesBlank(term: Term): boolean {
  if (term.op === "exists") return !term.value;
  const namesBlank = [term.value].flat().includes(null);
  return term.op === "ne" || term.op === "nin" ? !namesBlank : namesBlank;
}

/** Whether someone could come to pass the filter by losing their answer to `field`. */
function gainsByBlank(filter: Filter, field: string, isNegated = false): boolean {
  if ("text" in filter) return isNegated && (filter.fields?.includes(field) ?? true);
  if ("field" in filter) return filter.field === field && matchesBlank(filter) !== isNegated;
  const isNegatedWithin = "not" in filter ? !isNegated : isNegated;
  return branchesOf(filter).some((branch) => gainsByBlank(branch, field, isNegatedWithin));
}

/** Refuses new conditions that would add people to a saved filter. Those cost a trip. */
export async function planAgainstWidening(
  ctx: EventContext,
  change: FormChange,
): Promise<{ step: Step }> {
  const hiding = [...effectsOnAsking(ctx, change)].filter(({ kind }) => kind === "answersHidden");
  if (hiding.length === 0) return { step: undefined };
  const saved = await ctx.db
    .select()
    .from(savedFilters)
    .where(eq(savedFilters.eventId, ctx.event.id))
    .orderBy(savedFilters.name);
  const step = hiding.map(({ key, reaches, reveals }) => {
    const widened = saved.filter(({ filter }) => gainsByBlank(filter, `answers.${key}`));
    if (widened.length === 0 || typeof reveals !== "object") return undefined;
    const names = can(ctx, all("registrations:read"))
      ? listInWords(widened.map(({ name }) => `“${name}”`))
      : "that your role cannot see";
    const message = `Some people would no longer be asked “${reveals.label}”, which would add them to the saved filter ${names}. Change or delete that filter first.`;
    const isReached = anyRow(registrations, allOf(peopleOnForm(ctx, change.after.key), reaches));
    return guard(not(isReached), refusals.still_in_use({ message }));
  });
  return { step };
}

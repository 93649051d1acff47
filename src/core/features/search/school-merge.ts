// A merge rewrites answers, so each rule that picked out the old name must pick out the new one.
import { eq, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyOf, anyRow } from "../../../platform/sql.ts";
import { fold } from "../../../platform/text.ts";
import { findsTitle, searchedWords, spellingsOf } from "../../../shared/matching.ts";
import type { Context } from "../../kernel/context.ts";
import type { Filter, Scalar } from "../../kernel/filters/filter.ts";
import { compilePattern } from "../../kernel/filters/patterns.ts";
import { refusals } from "../../kernel/refusals.ts";
import { nextVersionSql } from "../../kernel/versions.ts";
import { loadEvents } from "../../model/events/lookup.ts";
import { readableQuestions } from "../../model/forms/rights.ts";
import { canonicalSchool } from "../../model/registrations/canonical-school.ts";
import type { ListContext } from "../schools/list.ts";
import { type SavedFilter, savedFilters } from "./tables.ts";

const SCHOOL = "answers.school";

interface Merge {
  from: string;
  into: string;
}

/** Whether a rule that reads text, rather than naming schools, finds this school. */
function findsByText(rule: Filter, school: string): boolean {
  if ("text" in rule) {
    const readsSchool = rule.fields?.includes(SCHOOL) ?? true;
    return readsSchool && findsTitle(searchedWords(rule.text), school);
  }
  if (!("field" in rule) || rule.field !== SCHOOL) return false;
  if (rule.op === "matches") return compilePattern(SCHOOL, rule.value, rule.flags).test(school);
  return rule.op === "contains" && findsTitle([spellingsOf(fold(rule.value))], school);
}

function picksOut(rule: Filter, school: string): boolean {
  return "field" in rule && rule.field === SCHOOL && rule.op === "eq" && rule.value === school;
}

/** The filter after the merge, with `winner` for the school's new name. */
function carried(filter: Filter, merge: Merge, winner: string): Filter {
  const carry = (branch: Filter): Filter => carried(branch, merge, winner);
  if ("and" in filter) return { and: filter.and.map(carry) };
  if ("or" in filter) {
    // An earlier merge into the same school has already added it beside the rule.
    const hasWinner = filter.or.some((branch) => picksOut(branch, merge.into));
    const isDone = (branch: Filter): boolean => hasWinner && findsByText(branch, merge.from);
    return { or: filter.or.map((branch) => (isDone(branch) ? branch : carry(branch))) };
  }
  if ("not" in filter) return { not: carry(filter.not) };
  if (findsByText(filter, merge.from) && !findsByText(filter, merge.into)) {
    return { or: [filter, { field: SCHOOL, op: "eq", value: winner }] };
  }
  if ("text" in filter || filter.field !== SCHOOL) return filter;

  const rename = (value: Scalar): Scalar =>
    typeof value === "string" && fold(value) === fold(merge.from) ? winner : value;
  if (filter.op === "in" || filter.op === "nin") {
    return { ...filter, value: [...new Set(filter.value.map(rename))] };
  }
  if ((filter.op === "eq" || filter.op === "ne") && typeof filter.value === "string") {
    return { ...filter, value: rename(filter.value) };
  }
  return filter;
}

/** Of these events, those where staff can filter by school. At any other, the rule would not run. */
async function eventsThatAsk(ctx: Context, eventIds: string[]): Promise<string[]> {
  if (eventIds.length === 0) return [];
  const refs = [...new Set(eventIds)].map((id) => ({ id }));
  const events = await loadEvents(ctx, refs);
  return events
    .filter(({ forms }) =>
      forms.some((form) => readableQuestions(form, "staff").some(({ key }) => key === "school")),
    )
    .map(({ id }) => id);
}

function rewriteStep(
  { db, now }: Context,
  changed: readonly SavedFilter[],
  { into }: Merge,
  placeholder: string,
): Step {
  const { eventId, name, version } = savedFilters;
  const given = sql`json_each(${JSON.stringify(changed)}) as given`;
  const isGiven = sql`${eventId} = given.value ->> 'eventId' and ${name} = given.value ->> 'name'`;
  const isEdited = anyRow(savedFilters, isGiven, sql`${version} <> given.value ->> 'version'`);
  const winner = canonicalSchool(sql`given.value ->> 'eventId'`, into).name;
  const filter = sql`replace(given.value -> 'filter', ${JSON.stringify(placeholder)}, json_quote(${winner}))`;
  return [
    guard(sql`not exists (select 1 from ${given} where ${isEdited})`, refusals.version_conflict()),
    db
      .update(savedFilters)
      .set({ filter, editedAt: now, version: nextVersionSql(savedFilters) })
      .from(given)
      .where(isGiven),
  ];
}

/**
 * The names of the saved filters that a merge rewrites, at the context's event or at every event,
 * and the step that does it. The step goes after the merge's own, since only the list knows under
 * which name a chain of merges ends.
 */
export async function carryFilters(
  ctx: ListContext,
  merge: Merge,
): Promise<{ names: string[]; step: Step }> {
  const { eventId, filter, name } = savedFilters;
  const mayRead = anyOf(sql`instr(${filter}, ${SCHOOL})`, sql`instr(${filter}, '"text"')`);
  const stored = await ctx.db
    .select()
    .from(savedFilters)
    .where(allOf(ctx.event && eq(eventId, ctx.event.id), mayRead))
    .orderBy(name);
  const placeholder = newId(ctx.now);
  const rewritten = stored
    .map((saved) => ({ ...saved, filter: carried(saved.filter, merge, placeholder) }))
    .filter((saved) => JSON.stringify(saved.filter).includes(placeholder));
  const asking = await eventsThatAsk(
    ctx,
    rewritten.map((saved) => saved.eventId),
  );
  const changed = rewritten.filter((saved) => asking.includes(saved.eventId));
  return {
    names: changed.map((saved) => saved.name),
    step: changed.length > 0 && rewriteStep(ctx, changed, merge, placeholder),
  };
}

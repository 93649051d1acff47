// The terms that SQL cannot decide: regular expressions, and `contains` on text with no folded copy.

import { type SQL, sql } from "drizzle-orm";
import { RE2JS } from "re2js";
import { guard, rows, type Step } from "../../../platform/batch.ts";
import { fold } from "../../../platform/text.ts";
import type { Context } from "../context.ts";
import { invalidField } from "../refusals.ts";
import { isStaff } from "../rights/staff.ts";
import { LIMITS } from "../throttle/limits.ts";
import { spenderOf } from "../throttle/subjects.ts";
import { throttleStep } from "../throttle/throttle.ts";
import { type Catalogue, type Field, fieldNamed } from "./catalogue.ts";
import { compile, rowidOf } from "./compile.ts";
import { type Filter, type Term, termsOf } from "./filter.ts";
import { filterRefusals } from "./refusals.ts";

const MAX_PATTERNS = 32;
const MAX_INSTRUCTIONS = 2000;
const MAX_ROWS = 50_000;
const MAX_CHARACTERS = 10_000_000;
/** RE2 does at worst one step per character and instruction. This many take a few seconds. */
const MAX_STEPS = 100_000_000;
/** An applicant searches only their own rows. */
const MAX_STEPS_OF_APPLICANT = 1_000_000;

interface Check {
  term: Term;
  stepsPerCharacter: number;
  passes(text: string): boolean;
}

export function compilePattern(field: string, pattern: string, flags = ""): RE2JS {
  let compiled: RE2JS;
  try {
    compiled = RE2JS.compile(flags ? `(?${flags})${pattern}` : pattern);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw invalidField(field, `This is not an RE2 regular expression (${cause}).`);
  }
  if (compiled.programSize() <= MAX_INSTRUCTIONS) return compiled;
  throw invalidField(field, "This regular expression repeats too much.");
}

function checksOf(catalogue: Catalogue, filter: Filter): Check[] {
  const undecided = termsOf(filter).filter(
    ({ op, field }) =>
      op === "matches" || (op === "contains" && !fieldNamed(catalogue, field).folded),
  );
  if (undecided.length > MAX_PATTERNS) {
    throw filterRefusals.filter_too_large({
      message: `A filter may have at most ${MAX_PATTERNS} patterns.`,
    });
  }
  return undecided.map((term) => {
    if (term.op !== "matches") {
      const wanted = fold(String(term.value));
      return { term, stepsPerCharacter: 1, passes: (text) => fold(text).includes(wanted) };
    }
    const pattern = compilePattern(term.field, term.value, term.flags);
    return { term, stepsPerCharacter: pattern.programSize(), passes: (text) => pattern.test(text) };
  });
}

/** Refuses a filter that could not run. It asks the database nothing. */
export function checkFilter(catalogue: Catalogue, filter: Filter): void {
  compile(catalogue, filter, new Map());
  checksOf(catalogue, filter);
}

function textsIn(field: Field, stored: unknown): string[] {
  const value: unknown = field.isJson && typeof stored === "string" ? JSON.parse(stored) : stored;
  return [value].flat().filter((item) => typeof item === "string");
}

type Candidate = { rowid: number } & Record<string, unknown>;

/** Hackdesk's own jobs have no budget. */
export function throttlePatternsStep(ctx: Context): Step {
  const limit = isStaff(ctx) ? LIMITS.patternSearchesByStaff : LIMITS.patternSearchesByAccount;
  return "account" in ctx.caller && throttleStep(ctx, limit, spenderOf(ctx.caller.account));
}

/** The texts that the checks need, as `t0`, `t1`, ... The work is measured before any is sent. */
async function loadCandidates(
  ctx: Context,
  catalogue: Catalogue,
  narrowed: SQL,
  needs: readonly { field: Field; stepsPerCharacter: number }[],
): Promise<Candidate[]> {
  const columns = needs.map(({ field }, index) => sql`${field.value} as ${sql.raw(`t${index}`)}`);
  const candidates = sql`select ${rowidOf(catalogue)} as rowid, ${sql.join(columns, sql`, `)}
    from ${catalogue.table} where ${narrowed} limit ${MAX_ROWS + 1}`;
  const characters = needs.map((_, index) => `total(length(t${index}))`);
  const steps = needs.map((need, index) => `${characters[index]} * ${need.stepsPerCharacter}`);
  const mostSteps = isStaff(ctx) ? MAX_STEPS : MAX_STEPS_OF_APPLICANT;
  const isAffordable = sql.raw(`count(*) <= ${MAX_ROWS}
    and ${characters.join(" + ")} <= ${MAX_CHARACTERS} and ${steps.join(" + ")} <= ${mostSteps}`);
  const [, , found] = await ctx.db.batch([
    throttlePatternsStep(ctx),
    guard(sql`(select ${isAffordable} from (${candidates}))`, filterRefusals.pattern_too_costly()),
    rows<Candidate>(candidates),
  ]);
  return found;
}

/**
 * The SQL condition for the catalogue's rows that pass the filter. It costs no trip unless the
 * filter has patterns: then one trip reads the rows that the other terms leave.
 */
export async function conditionFor(
  ctx: Context,
  catalogue: Catalogue,
  filter: Filter,
): Promise<SQL> {
  const narrowed = compile(catalogue, filter, new Map());
  const byField = Map.groupBy(checksOf(catalogue, filter), ({ term }) => term.field);
  if (byField.size === 0) return narrowed;

  const needs = [...byField].map(([name, checks]) => ({
    field: fieldNamed(catalogue, name),
    checks,
    stepsPerCharacter: checks.reduce((sum, check) => sum + check.stepsPerCharacter, 0),
  }));
  const candidates = await loadCandidates(ctx, catalogue, narrowed, needs);
  const verdicts = new Map<Term, number[]>();
  for (const [index, { field, checks }] of needs.entries()) {
    for (const { term, passes } of checks) {
      const passed = candidates.filter((row) => textsIn(field, row[`t${index}`]).some(passes));
      verdicts.set(
        term,
        passed.map(({ rowid }) => rowid),
      );
    }
  }
  return compile(catalogue, filter, verdicts);
}

// A saved filter as the editor holds it. Programs can save any filter, so a rule that the editor
// has no controls for is kept as it is.
import type { Schemas } from "../../data/api.ts";
import { isSame } from "../../data/merge.ts";
import { wallClockOf } from "../../ui/instant-field.tsx";
import { FIXED_TESTS, type Field, termsOf, testsFor } from "./filters.ts";
import type { Rule } from "./view.ts";

export interface Term {
  field: string;
  op: string;
  value: unknown;
}

export interface TextSearch {
  text: string;
  fields?: string[];
}

/** `Schemas.Filter`, spelt out. */
export type Filter = Term | TextSearch | { and: Filter[] } | { or: Filter[] } | { not: Filter };

export interface Group {
  kind: "group";
  matchesAny: boolean;
  parts: Part[];
}

export type Part =
  | Group
  | { kind: "not"; part: Part }
  | { kind: "rule"; rule: Rule }
  | { kind: "oneOf"; term: Term & { value: string[] } }
  | { kind: "search"; search: TextSearch }
  | { kind: "kept"; term: Term };

/** What a filter is read against. */
export interface Setting {
  fields: readonly Field[];
  timeZone: string;
}

export const filterIn = (filter: Schemas.Filter): Filter => filter as unknown as Filter;

/** The builder's rule that gives exactly this term, if there is one. */
function ruleOf(term: Term, field: Field, { fields, timeZone }: Setting): Rule | undefined {
  const isInstant = field.type === "instant" && typeof term.value === "string";
  const value = isInstant ? wallClockOf(String(term.value), timeZone) : String(term.value);
  const exact = isInstant ? { ...term, value: new Date(String(term.value)).toISOString() } : term;
  return testsFor(field)
    .map(([test]) => ({ field: field.name, test, value: FIXED_TESTS[test] ? "" : value }))
    .filter(({ test }) => (FIXED_TESTS[test]?.op ?? test) === term.op)
    .find((rule) => isSame(termsOf(rule, fields, timeZone), [exact]));
}

function partOf(filter: Filter, setting: Setting): Part {
  if ("and" in filter || "or" in filter) return draftOf(filter, setting);
  if ("not" in filter) return { kind: "not", part: partOf(filter.not, setting) };
  if ("text" in filter) return { kind: "search", search: filter };
  const field = setting.fields.find(({ name }) => name === filter.field);
  const { op, value } = filter;
  const isListOfText = Array.isArray(value) && value.every((each) => typeof each === "string");
  if (field && (op === "in" || op === "nin") && isListOfText) {
    return { kind: "oneOf", term: { ...filter, value } };
  }
  const rule = field && ruleOf(filter, field, setting);
  return rule ? { kind: "rule", rule } : { kind: "kept", term: filter };
}

export function draftOf(filter: Filter, setting: Setting): Group {
  const matchesAny = "or" in filter;
  const branches = "or" in filter ? filter.or : "and" in filter ? filter.and : [filter];
  // Narrowing a saved filter nests one group in another, which would only be in the way here.
  const parts = branches
    .map((branch) => partOf(branch, setting))
    .flatMap((part) =>
      part.kind === "group" && (part.matchesAny === matchesAny || part.parts.length === 1)
        ? part.parts
        : [part],
    );
  const [only, another] = parts;
  return only?.kind === "group" && !another ? only : { kind: "group", matchesAny, parts };
}

/** A rule with nothing to compare is not left out, since the filter would then match more people. */
export function isUnfinished(part: Part): boolean {
  switch (part.kind) {
    case "group":
      return part.parts.some(isUnfinished);
    case "not":
      return isUnfinished(part.part);
    case "rule":
      return part.rule.value === "" && !FIXED_TESTS[part.rule.test];
    case "oneOf":
      return !part.term.value.some((value) => value.trim());
    case "search":
      return part.search.text.trim() === "";
    case "kept":
      return false;
  }
}

export const UNFINISHED = "A rule has no value yet. Give it one, or remove it.";

export function filterFrom(part: Part, setting: Setting): Schemas.Filter {
  switch (part.kind) {
    case "group":
      return {
        [part.matchesAny ? "or" : "and"]: part.parts.map((each) => filterFrom(each, setting)),
      };
    case "not":
      return { not: filterFrom(part.part, setting) };
    case "rule":
      return termsOf(part.rule, setting.fields, setting.timeZone)[0] ?? { or: [] };
    case "oneOf":
      return { ...part.term, value: part.term.value.filter((value) => value.trim()) };
    case "search":
      return { ...part.search };
    case "kept":
      return { ...part.term };
  }
}

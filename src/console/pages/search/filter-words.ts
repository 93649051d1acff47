import { formatInstant } from "../../data/format.ts";
import { labelOf } from "../shared/field-labels.ts";
import type { Filter, Setting, Term } from "./filter-draft.ts";
import { testsFor } from "./filters.ts";

const TESTS: Readonly<Record<string, string>> = {
  eq: "is",
  ne: "is not",
  in: "is",
  nin: "is not",
  lt: "is below",
  lte: "is at most",
  gt: "is above",
  gte: "is at least",
  size: "has this many items:",
  contains: "contains",
  matches: "fits the pattern",
};

const TESTS_OF_TIME: Readonly<Record<string, string>> = { gt: "is after", lte: "is up to" };

const VALUES_SHOWN = 10;

const anyOf = (words: string[]): string =>
  new Intl.ListFormat("en-GB", { type: "disjunction" }).format(words);

function fieldInWords(name: string, { fields }: Setting): string {
  const known = fields.find((field) => field.name === name);
  const isRemoved = !known && name.startsWith("answers.");
  return known?.label ?? `${labelOf(name, [])}${isRemoved ? " (a removed question)" : ""}`;
}

export function termInWords({ field: name, op, value }: Term, setting: Setting): string {
  const label = fieldInWords(name, setting);
  if (op === "exists") return `${label} is ${value ? "given" : "missing"}`;
  const field = setting.fields.find((each) => each.name === name);
  const isInstant = field?.type === "instant";
  function valueInWords(each: unknown): string {
    if (each === null) return "missing";
    if (typeof each === "boolean") return each ? "yes" : "no";
    if (typeof each !== "string") return String(each);
    if (isInstant) return formatInstant(each, setting.timeZone);
    return `“${field?.choices?.find(([choice]) => choice === each)?.[1] ?? each}”`;
  }
  const values = [value].flat();
  const more = values.length - VALUES_SHOWN;
  const shown = [
    ...values.slice(0, VALUES_SHOWN).map(valueInWords),
    ...(more > 0 ? [`${more} more`] : []),
  ];
  const offered = field && testsFor(field).find(([test]) => test === op)?.[1];
  const test = offered ?? (isInstant ? TESTS_OF_TIME[op] : undefined) ?? TESTS[op];
  return `${label} ${test} ${anyOf(shown) || "one of no values"}`;
}

/** Such as: Status is “Accepted” and (Age is below 18 or Shirt size is missing). */
export function filterInWords(filter: Filter, setting: Setting, isInner = false): string {
  if ("not" in filter) return `not (${filterInWords(filter.not, setting)})`;
  if ("field" in filter) return termInWords(filter, setting);
  if ("text" in filter) {
    const where = filter.fields?.map((name) => fieldInWords(name, setting));
    return `${where ? anyOf(where) : "Any answer or the address"} mentions “${filter.text}”`;
  }
  const [branches, join, empty] =
    "and" in filter ? [filter.and, " and ", "Everyone"] : [filter.or, " or ", "Nobody"];
  const [only, another] = branches;
  if (!another) return only ? filterInWords(only, setting, isInner) : empty;
  const words = branches.map((branch) => filterInWords(branch, setting, true)).join(join);
  return isInner ? `(${words})` : words;
}

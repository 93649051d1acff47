import { optionsOf } from "../../../shared/choices.ts";
import { api, type Output, type Schemas } from "../../data/api.ts";
import { inWords } from "../../data/format.ts";
import { instantIn } from "../../ui/instant-field.tsx";
import { DECISIONS, labelOf, STATUSES } from "../shared/field-labels.ts";
import type { Rule, View } from "./view.ts";

type Choice = readonly [value: string, label: string];

/** A field that the caller may search, with the values that it is known to take. */
export type Field = Output<"listRegistrationFields">["items"][number] & {
  label: string;
  choices: readonly Choice[] | undefined;
};

const CHOICES: Readonly<Record<string, readonly string[]>> = {
  status: STATUSES,
  decision: DECISIONS,
  releasedDecision: DECISIONS,
  rsvp: ["yes", "no"],
};

const IDS = ["id", "accountId", "teamId"];

export async function loadFields(at: { event: string }): Promise<Field[]> {
  const [fields, forms] = await Promise.all([api.listRegistrationFields(at), api.listForms(at)]);
  const questions = forms.items.flatMap((form) => form.questions);
  function choicesOf(name: string): readonly Choice[] | undefined {
    const offered = questions.filter(({ key }) => `answers.${key}` === name).flatMap(optionsOf);
    if (offered.length === 0) return CHOICES[name]?.map((value) => [value, inWords(value)]);
    // Of several forms that ask it, the first gives the wording.
    return offered
      .filter(({ value }, index) => offered.findIndex((other) => other.value === value) === index)
      .map(({ value, label }) => [value, label]);
  }
  return fields.items
    .filter(({ name }) => !IDS.includes(name))
    .map((field) => ({
      ...field,
      label: field.label ?? labelOf(field.name, questions),
      choices: choicesOf(field.name),
    }));
}

type Test = readonly [test: string, label: string];

const TEXT_TESTS: Test[] = [
  ["eq", "is"],
  ["ne", "is not"],
  ["contains", "contains"],
];

const TESTS: Readonly<Record<Field["type"], Test[]>> = {
  text: TEXT_TESTS,
  any: TEXT_TESTS,
  list: [
    ["eq", "includes"],
    ["ne", "does not include"],
    ["contains", "mentions"],
  ],
  number: [
    ["eq", "is"],
    ["ne", "is not"],
    ["gte", "is at least"],
    ["lte", "is at most"],
  ],
  instant: [
    ["gte", "is from"],
    ["lt", "is before"],
  ],
  boolean: [
    ["yes", "yes"],
    ["no", "no"],
  ],
};

export function testsFor({ type }: Field): Test[] {
  return [...TESTS[type], ["given", "is given"], ["missing", "is missing"]];
}

/** The comparisons that take no value. */
export const FIXED_TESTS: Readonly<Record<string, { op: string; value: boolean }>> = {
  yes: { op: "eq", value: true },
  no: { op: "ne", value: true },
  given: { op: "exists", value: true },
  missing: { op: "exists", value: false },
};

/** Nothing for a rule that is still being written. */
export function termsOf(rule: Rule, fields: readonly Field[], timeZone: string): Schemas.Filter[] {
  const { field, test, value } = rule;
  if (FIXED_TESTS[test]) return [{ field, ...FIXED_TESTS[test] }];
  if (value === "") return [];
  const type = fields.find(({ name }) => name === field)?.type;
  if (type === "instant") return [{ field, op: test, value: instantIn(value, timeZone) }];
  return [{ field, op: test, value: type === "number" ? Number(value) : value }];
}

export function statusTerms(statuses: readonly string[]): Schemas.Filter[] {
  return statuses.length > 0 ? [{ field: "status", op: "in", value: statuses }] : [];
}

export function filterOf(view: View, fields: readonly Field[], timeZone: string): Schemas.Filter {
  const terms = view.rules.flatMap((rule) => termsOf(rule, fields, timeZone));
  const text = view.text.trim();
  return {
    and: [
      ...(text ? [{ text }] : []),
      ...statusTerms(view.statuses),
      ...(view.matchesAny && terms.length > 0 ? [{ or: terms }] : terms),
    ],
  };
}

// What the front ends for other systems' filters share.
import { fold } from "../../../platform/text.ts";
import { type Catalogue, findField, unknownField } from "../../kernel/filters/catalogue.ts";
import {
  type Filter,
  oneTerm,
  type Scalar,
  type Test,
  termSchema,
  termsOf,
} from "../../kernel/filters/filter.ts";
import { compilePattern } from "../../kernel/filters/patterns.ts";
import { invalidField } from "../../kernel/refusals.ts";

/** What a test of an outside path means in the catalogue's fields. Nothing for an unknown path. */
export type Translator = (path: string, test: Test) => Filter | undefined;

export interface Dialect {
  catalogue: Catalogue;
  translate: Translator;
}

/** Checks one outside term and translates it. Every refusal names the outside path. */
export function translateTerm(
  { catalogue, translate }: Dialect,
  path: string,
  given: { op: Test["op"]; value: unknown; flags?: unknown },
): Filter {
  const parsed = termSchema.safeParse({ field: path, ...given });
  if (!parsed.success) throw invalidField(path, parsed.error.issues[0]?.message ?? "Not valid.");
  const { field, ...test } = parsed.data;
  const filter = translate(field, test);
  const isKnown = filter && termsOf(filter).every((term) => findField(catalogue, term.field));
  if (!isKnown) throw unknownField(path);
  return oneTerm(filter);
}

function holds(test: Test, value: Scalar): boolean {
  switch (test.op) {
    case "eq":
    case "ne":
      return (value === test.value) === (test.op === "eq");
    case "in":
    case "nin":
      return test.value.includes(value) === (test.op === "in");
    case "exists":
      return (value !== null) === test.value;
    case "size":
      return false;
    case "contains":
      return typeof value === "string" && fold(value).includes(fold(test.value));
    case "matches":
      return (
        typeof value === "string" && compilePattern("filter", test.value, test.flags).test(value)
      );
    default: {
      if (value === null || typeof value !== typeof test.value) return false;
      if (value === test.value) return test.op.endsWith("e");
      return value < test.value === test.op.startsWith("l");
    }
  }
}

/**
 * A test of an outside field that has a few values, each of which stands for a filter: a status
 * word, say. Every row must pass exactly one of the filters.
 */
export function byCases(test: Test, cases: Iterable<readonly [Scalar, Filter]>): Filter {
  return { or: [...cases].filter(([value]) => holds(test, value)).map(([, filter]) => filter) };
}

/** A test of an outside boolean that is true for the rows that pass `whenTrue`. */
export function byTruth(test: Test, whenTrue: Filter): Filter {
  return byCases(test, [
    [true, whenTrue],
    [false, { not: whenTrue }],
  ]);
}

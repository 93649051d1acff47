import * as z from "zod";
import { plainMessage } from "../plain-messages.ts";
import { filterRefusals } from "./refusals.ts";

export type Scalar = string | number | boolean | null;

export type Test =
  | { op: "eq" | "ne"; value: Scalar | readonly Scalar[] }
  | { op: "lt" | "lte" | "gt" | "gte"; value: string | number | boolean }
  | { op: "in" | "nin"; value: readonly Scalar[] }
  | { op: "exists"; value: boolean }
  | { op: "size"; value: number }
  | { op: "contains"; value: string }
  | { op: "matches"; value: string; flags?: string | undefined };

export type Term = { field: string } & Test;

/** Every word must be somewhere in `fields`, which default to the catalogue's text fields. */
export interface TextSearch {
  text: string;
  fields?: readonly string[] | undefined;
}

export type Filter =
  | Term
  | TextSearch
  | { and: readonly Filter[]; countsAsOne?: true }
  | { or: readonly Filter[] }
  | { not: Filter };

export const EVERYTHING: Filter = { and: [] };
export const NOTHING: Filter = { or: [] };

/** The filters that are given, all at once. */
export function every(...filters: (Filter | undefined)[]): Filter {
  return { and: filters.filter((filter) => filter !== undefined) };
}

/** What a front end made of one term of its own. It spends one term of the limit. */
export function oneTerm(filter: Filter): Filter {
  return { and: [filter], countsAsOne: true };
}

export function branchesOf(filter: Filter): readonly Filter[] {
  if ("and" in filter) return filter.and;
  if ("or" in filter) return filter.or;
  return "not" in filter ? [filter.not] : [];
}

export function termsOf(filter: Filter): Term[] {
  return "field" in filter ? [filter] : branchesOf(filter).flatMap(termsOf);
}

const MAX_TERMS = 200;

function countTerms(filter: Filter): number {
  if ("countsAsOne" in filter) return 1;
  const inside = branchesOf(filter).reduce((sum, branch) => sum + countTerms(branch), 0);
  return Math.max(1, inside);
}

export function requireFewTerms(filter: Filter): void {
  if (countTerms(filter) > MAX_TERMS) throw filterRefusals.filter_too_large();
}

const scalarSchema = z.union([z.string().max(2000), z.number(), z.boolean(), z.null()], {
  error: "Must be a number, true, false, null, or text of at most 2,000 characters.",
});

const fieldName = z.string().min(1).max(300);
const scalars = z.array(scalarSchema).max(10_000);
const ordered = scalarSchema.refine((value) => value !== null, "Nothing is above or below null.");

function termOf(ops: [Test["op"], ...Test["op"][]], value: z.ZodType): z.ZodObject {
  return z.strictObject({ field: fieldName, op: z.enum(ops), value });
}

/** One term, as every front end must hand it over. */
export const termSchema = z.discriminatedUnion(
  "op",
  [
    termOf(["eq", "ne"], z.union([scalarSchema, scalars], { error: "Must be a value or a list." })),
    termOf(["lt", "lte", "gt", "gte"], ordered),
    termOf(["in", "nin"], scalars),
    termOf(["exists"], z.boolean()),
    termOf(["size"], z.int().min(0)),
    termOf(["contains"], z.string().min(1).max(200)),
    termOf(["matches"], z.string().max(256)).extend({
      flags: z
        .string()
        .regex(/^[ims]{0,3}$/, "The flags are i, m and s.")
        .optional(),
    }),
  ],
  {
    error: "The operators are eq, ne, lt, lte, gt, gte, in, nin, exists, size, contains, matches.",
  },
) as unknown as z.ZodType<Term>;

export const searchText = z.string().max(200);

const GROUPS = {
  and: z.strictObject({ and: z.array(z.unknown()) }),
  or: z.strictObject({ or: z.array(z.unknown()) }),
  not: z.strictObject({ not: z.unknown() }),
  text: z.strictObject({ text: searchText, fields: z.array(fieldName).min(1).max(50).optional() }),
};

// A union would report only that nothing fitted. Choosing by key lets the error name the field.
function firstIssues(node: unknown, path: PropertyKey[]): z.core.$ZodIssue[] {
  const keys = node instanceof Object ? Object.keys(node) : [];
  const [key, schema] = Object.entries(GROUPS).find(([name]) => keys.includes(name)) ?? [];
  const { error } = (schema ?? termSchema).safeParse(node, {
    reportInput: true,
    error: plainMessage,
  });
  if (error) return error.issues.map((issue) => ({ ...issue, path: [...path, ...issue.path] }));
  for (const [index, branch] of branchesOf(node as Filter).entries()) {
    const issues = firstIssues(branch, key === "not" ? [...path, key] : [...path, `${key}`, index]);
    if (issues.length > 0) return issues;
  }
  return [];
}

export const filterSchema = z
  .record(z.string(), z.unknown())
  .superRefine((filter, check) => {
    for (const issue of firstIssues(filter, [])) check.addIssue({ ...issue });
  })
  .meta({
    id: "Filter",
    description:
      "`{field, op, value}`, `{text}`, `{and: [...]}`, `{or: [...]}` or `{not: ...}`, with at " +
      "most 200 terms. `op` is eq, ne, lt, lte, gt, gte, in, nin, exists, size, contains or matches.",
    example: { field: "answers.shirtSize", op: "in", value: ["S", "M"] },
  }) as unknown as z.ZodType<Filter, Filter>;

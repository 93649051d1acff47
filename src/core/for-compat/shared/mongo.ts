import { type Filter, requireFewTerms, type Test } from "../../kernel/filters/filter.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { type Dialect, translateTerm } from "./translate.ts";

const OPERATORS = new Map<string, Test["op"]>(
  (["eq", "ne", "lt", "lte", "gt", "gte", "in", "nin", "size"] as const).map((op) => [
    `$${op}`,
    op,
  ]),
);

type Document = Record<string, unknown>;

function isDocument(value: unknown): value is Document {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function operatorFilter(dialect: Dialect, path: string, name: string, all: Document): Filter[] {
  const value = all[name];
  const term = (op: Test["op"], operand: unknown): Filter =>
    translateTerm(dialect, path, { op, value: operand });
  const op = OPERATORS.get(name);
  // In MongoDB's order null is equal to itself, and neither above nor below anything.
  if (value === null && (op === "lte" || op === "gte")) return [term("eq", null)];
  if (value === null && (op === "lt" || op === "gt")) return [term("in", [])];
  if (op) return [term(op, value)];
  switch (name) {
    case "$exists":
      return [term("exists", typeof value === "number" ? value !== 0 : value)];
    case "$regex":
      return [translateTerm(dialect, path, { op: "matches", value, flags: all.$options })];
    case "$options":
      if ("$regex" in all) return [];
      throw invalidField(path, "$options needs $regex.");
    case "$all":
      if (!Array.isArray(value)) throw invalidField(path, "$all takes a list.");
      return value.length > 0 ? value.map((item) => term("eq", item)) : [term("in", [])];
    case "$not":
      if (isDocument(value)) return [{ not: pathFilter(dialect, path, value) }];
      throw invalidField(path, "$not takes an object of operators.");
    default:
      throw invalidField(path, `"${name}" is not a supported operator.`, "unknown_operator");
  }
}

function pathFilter(dialect: Dialect, path: string, wanted: unknown): Filter {
  if (!isDocument(wanted)) return translateTerm(dialect, path, { op: "eq", value: wanted });
  const names = Object.keys(wanted);
  if (!names[0]?.startsWith("$")) {
    throw invalidField(path, "Whole objects cannot be compared. Use a dotted path.");
  }
  return { and: names.flatMap((name) => operatorFilter(dialect, path, name, wanted)) };
}

function logicalFilter(dialect: Dialect, name: string, operand: unknown): Filter {
  if (!["$and", "$or", "$nor"].includes(name)) {
    throw invalidField(name, `"${name}" is not a supported operator.`, "unknown_operator");
  }
  if (!Array.isArray(operand) || operand.length === 0) {
    throw invalidField(name, "Must be a list of one or more filters.");
  }
  const branches = operand.map((branch) => documentFilter(dialect, branch));
  if (name === "$and") return { and: branches };
  return name === "$or" ? { or: branches } : { not: { or: branches } };
}

function documentFilter(dialect: Dialect, query: unknown): Filter {
  if (!isDocument(query)) throw invalidField("filter", "A filter must be an object.");
  return {
    and: Object.entries(query).map(([key, value]) =>
      key.startsWith("$") ? logicalFilter(dialect, key, value) : pathFilter(dialect, key, value),
    ),
  };
}

/** A MongoDB query document as a filter. An operator that is not here is refused, never ignored. */
export function fromMongo(dialect: Dialect, query: unknown): Filter {
  const filter = documentFilter(dialect, query);
  requireFewTerms(filter);
  return filter;
}

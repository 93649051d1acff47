import * as z from "zod";
import { type Filter, requireFewTerms, type Test } from "../../kernel/filters/filter.ts";
import { invalidField, parseInput } from "../../kernel/refusals.ts";
import { type Dialect, translateTerm } from "../shared/translate.ts";

const OPERATIONS: ReadonlyMap<string, Test["op"]> = new Map([
  ["equals", "eq"],
  ["eq", "eq"],
  ["ne", "ne"],
  ["lt", "lt"],
  ["lte", "lte"],
  ["gt", "gt"],
  ["gte", "gte"],
  ["in", "in"],
  ["nin", "nin"],
  ["exists", "exists"],
  ["contains", "contains"],
  ["regex", "matches"],
]);

const listSchema = z.object({
  terms: z.array(z.object({ param: z.string(), operation: z.string(), value: z.unknown() })),
});

/** A list of `{param, operation, value}`, all of which must hold. `aliases` names more operations. */
export function fromTermList(
  dialect: Dialect,
  list: unknown,
  aliases: Readonly<Record<string, Test["op"]>> = {},
): Filter {
  const operations = new Map([...OPERATIONS, ...Object.entries(aliases)]);
  const and = parseInput(listSchema, { terms: list }).terms.map(({ param, operation, value }) => {
    const op = operations.get(operation);
    if (!op) {
      throw invalidField(param, `"${operation}" is not a supported operation.`, "unknown_operator");
    }
    const takesList = op === "in" || op === "nin";
    return translateTerm(dialect, param, { op, value: takesList ? [value].flat() : value });
  });
  requireFewTerms({ and });
  return { and };
}

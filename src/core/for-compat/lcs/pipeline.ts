// MongoDB's aggregation over documents in memory. The pipeline is a caller's, so its work is bounded.

import { Aggregator } from "mingo/aggregator";
import { Context, evalExpr } from "mingo/core";
import * as accumulators from "mingo/operators/accumulator";
import * as expressions from "mingo/operators/expression";
import * as stages from "mingo/operators/pipeline";
import * as queries from "mingo/operators/query";
import type { Options } from "mingo/types";
import { removeValue, resolve, setValue } from "mingo/util";
import type { Context as CoreContext } from "../../kernel/context.ts";
import { compilePattern, throttlePatternsStep } from "../../kernel/filters/patterns.ts";
import { filterRefusals } from "../../kernel/filters/refusals.ts";
import { invalidField, Refusal } from "../../kernel/refusals.ts";

export type Document = Record<string, unknown>;

const MAX_STAGES = 20;
const MAX_DOCUMENTS = 100_000;
/** In characters, roughly: what one stage may build, and what a whole pipeline may go through. */
const STAGE_BUDGET = 30_000_000;
const TOTAL_BUDGET = 150_000_000;

// None of these runs code, reads another collection, or gives much more than it was given.
const ALLOWED = {
  pipeline: `match group project unset sort limit skip count unwind sortByCount
    replaceRoot replaceWith`,
  accumulator: "sum avg min max first last push addToSet count stdDevPop stdDevSamp",
  query: "eq ne gt gte lt lte in nin and or nor not exists type all size elemMatch mod expr",
  expression: `eq ne gt gte lt lte cmp and or not cond ifNull switch literal add subtract multiply
    divide mod abs ceil floor round arrayElemAt size slice in isArray concatArrays concat toLower
    toUpper strLenCP substrCP toString toInt toDouble toBool type`,
};

/** These are written anew below. */
const ALSO_ALLOWED = "regex options addFields set";

const namesIn = (list: string): string[] => list.split(/\s+/).map((name) => `$${name}`);

const ALLOWED_NAMES = new Set([...Object.values(ALLOWED), ALSO_ALLOWED].flatMap(namesIn));

function chosen<Operator>(
  all: Record<string, Operator>,
  list: string,
): Record<`$${string}`, Operator> {
  const names = namesIn(list);
  return Object.fromEntries(Object.entries(all).filter(([name]) => names.includes(name)));
}

/** Whether a dotted path stays within plain data, and makes no huge list. */
export function isPlainPath(path: string): boolean {
  const isPlain = (part: string): boolean =>
    !(part in Object.prototype) && part !== "prototype" && !/^\d{3,}$/.test(part);
  return path.split(".").every(isPlain);
}

/** Every key and every text in a value. */
export function wordsIn(value: unknown): { keys: string[]; texts: string[] } {
  const words = { keys: [] as string[], texts: [] as string[] };
  function visit(part: unknown): void {
    if (typeof part === "string") words.texts.push(part);
    if (typeof part !== "object" || part === null) return;
    if (!Array.isArray(part)) for (const key of Object.keys(part)) words.keys.push(key);
    Object.values(part).forEach(visit);
  }
  visit(value);
  return words;
}

function sizeOf(value: unknown): number {
  if (typeof value === "string") return value.length + 1;
  if (typeof value !== "object" || value === null) return 1;
  return Object.values(value).reduce<number>((sum, part) => sum + sizeOf(part), 1);
}

/** The most that a stage can read or build, known before it runs. It stops counting at the budget. */
function costOf(stage: Document, documents: readonly Document[]): number {
  const { keys, texts } = wordsIn(stage);
  const paths = texts.filter((text) => text.startsWith("$"));
  const read = "$match" in stage ? [...paths, ...keys.map((key) => `$${key}`)] : paths;
  const ownSize = sizeOf(stage) + keys.join("").length;
  let [cost, produced] = [0, 0];
  for (const document of documents) {
    for (const path of read) {
      const value = path.startsWith("$$") ? document : resolve(document, path.slice(1));
      const copies = "$unwind" in stage && Array.isArray(value) ? value.length : 0;
      produced += copies;
      cost += sizeOf(value) + (copies && copies * sizeOf(document));
      if (cost > STAGE_BUDGET || produced > MAX_DOCUMENTS) return Infinity;
    }
    cost += ownSize;
  }
  return cost;
}

function requireAllowed(pipeline: readonly Document[]): void {
  if (pipeline.length > MAX_STAGES)
    throw invalidField("query", `Use at most ${MAX_STAGES} stages.`);
  const { keys, texts } = wordsIn(pipeline);
  const unknown = keys.find((key) => key.startsWith("$") && !ALLOWED_NAMES.has(key));
  if (unknown)
    throw invalidField("query", `"${unknown}" is not a supported operator.`, "unknown_operator");
  // Outside a filter, any text may name a field.
  const names = wordsIn(pipeline.filter((stage) => !("$match" in stage))).texts;
  const paths = [...keys, ...names, ...texts.filter((text) => text.startsWith("$"))];
  const odd = paths.find((path) => !/^\d+$/.test(path) && !isPlainPath(path.replace(/^\$+/, "")));
  if (odd) throw invalidField("query", `"${odd}" cannot name a field.`);
}

/** mingo's own writes into objects that it shares, so a field could come to contain itself. */
const $addFields: typeof stages.$addFields = (documents, fields, options) =>
  documents.map((document: Document) => {
    const copy = structuredClone(document);
    for (const [path, expression] of Object.entries(fields)) {
      const value = structuredClone(evalExpr(document, expression, options));
      if (value === undefined) removeValue(copy, path);
      else setValue(copy, path, value);
    }
    return copy;
  });

function optionsSpending(spend: (cost: number) => void): Partial<Options> {
  const $regex = (path: string, given: unknown, _: Options): ((document: Document) => boolean) => {
    const { source, flags } = given as RegExp;
    const pattern = compilePattern(path, source, flags);
    return (document) =>
      [resolve(document, path)].flat().some((text) => {
        if (typeof text !== "string") return false;
        spend(text.length * pattern.programSize());
        return pattern.test(text);
      });
  };
  const operators = {
    pipeline: { ...chosen(stages, ALLOWED.pipeline), $addFields, $set: $addFields },
    accumulator: chosen(accumulators, ALLOWED.accumulator),
    expression: chosen(expressions, ALLOWED.expression),
    query: { ...chosen(queries, ALLOWED.query), $regex },
  };
  return {
    context: Context.init(operators as Parameters<typeof Context.init>[0]),
    scriptEnabled: false,
  };
}

/** A pipeline's patterns come out of the same budget as a filter's. */
export async function throttlePatterns(
  ctx: CoreContext,
  pipeline: readonly Document[],
): Promise<void> {
  if (wordsIn(pipeline).keys.includes("$regex")) await ctx.db.batch([throttlePatternsStep(ctx)]);
}

export function runPipeline(
  documents: readonly Document[],
  pipeline: readonly Document[],
): Document[] {
  requireAllowed(pipeline);
  let spent = 0;
  function spend(cost: number): void {
    spent += cost;
    if (cost > STAGE_BUDGET || spent > TOTAL_BUDGET) throw filterRefusals.pipeline_too_costly();
  }
  const options = optionsSpending(spend);
  let results = [...documents];
  for (const stage of pipeline) {
    try {
      spend(costOf(stage, results));
      results = new Aggregator([stage], options).run(results);
    } catch (error) {
      if (error instanceof Refusal || !(error instanceof Error)) throw error;
      throw invalidField(
        "query",
        `${Object.keys(stage).join()} failed: ${error.message.slice(0, 200)}`,
      );
    }
    spend(sizeOf(results));
  }
  return results;
}

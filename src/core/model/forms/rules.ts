import { RE2JS } from "re2js";
import { countWords } from "../../../shared/words.ts";
import type { Answer, Question, Rules } from "./definition.ts";
import { Fault, valueKindOf } from "./values.ts";

/** Characters of text, or items of a list, where a question's save rules set no `max`. */
const DEFAULT_MAX: Partial<Record<Question["type"], number>> = {
  longText: 5000,
  url: 2048,
  phone: 50,
  choices: 50,
};
const DEFAULT_MAX_LENGTH = 256;

const compiled = new Map<string, RE2JS>();
const MAX_PATTERNS_KEPT = 200;

/** Organisers write these, so they run in RE2, whose time is linear. Throws on a bad pattern. */
export function compilePattern(pattern: string): RE2JS {
  const expression = compiled.get(pattern) ?? RE2JS.compile(pattern);
  if (compiled.size >= MAX_PATTERNS_KEPT) compiled.clear();
  compiled.set(pattern, expression);
  return expression;
}

function outOfRange(
  size: number,
  { min, max }: Pick<Rules, "min" | "max">,
  demand: (bound: string) => string,
): Fault | undefined {
  if (size < (min ?? -Infinity)) return new Fault("too_small", demand(`at least ${min}`));
  if (size > (max ?? Infinity)) return new Fault("too_big", demand(`at most ${max}`));
  return undefined;
}

function faultOfText(text: string, rules: Rules): Fault | undefined {
  const words = { min: rules.minWords, max: rules.maxWords };
  const countsWords = words.min !== undefined || words.max !== undefined;
  const fault =
    outOfRange([...text].length, rules, (bound) => `Must have ${bound} characters.`) ??
    outOfRange(countsWords ? countWords(text) : 0, words, (bound) => `Must have ${bound} words.`);
  if (fault || rules.pattern === undefined) return fault;
  if (compilePattern(rules.pattern).matches(text)) return undefined;
  return new Fault("invalid_format", `Must match the pattern ${rules.pattern}.`);
}

export const UNANSWERED = new Fault("required", "This is required.");

/** The first of a question's save or submit rules that an answer breaks. */
export function brokenRule(
  question: Question,
  moment: "save" | "submit",
  answer: Answer | undefined,
): Fault | undefined {
  const rules = { ...question[moment] };
  if (rules.required && question.type === "consent" && answer !== true) {
    return new Fault("required", "You must agree to this.");
  }
  if (answer === undefined) return rules.required ? UNANSWERED : undefined;
  if (moment === "save" && valueKindOf(question) !== "number") {
    rules.max ??= DEFAULT_MAX[question.type] ?? DEFAULT_MAX_LENGTH;
  }
  if (typeof answer === "string") return faultOfText(answer, rules);
  if (typeof answer === "number") return outOfRange(answer, rules, (bound) => `Must be ${bound}.`);
  if (typeof answer === "boolean") return undefined;
  return outOfRange(answer.length, rules, (bound) => `Choose ${bound}.`);
}

import * as z from "zod";
import { emailAddress, fold } from "../../../platform/text.ts";
import { choiceNamed, optionsOf } from "../../../shared/choices.ts";
import { countryCode } from "./countries.ts";
import type { Answer, Question } from "./definition.ts";

/** What is wrong with one answer. */
export class Fault {
  readonly code: string;
  readonly message: string;

  constructor(code: string, message: string) {
    this.code = code;
    this.message = message;
  }
}

export type ValueKind = "text" | "number" | "boolean" | "list";

/** How a question's answer is stored, which is all that counts and filters depend on. */
export function valueKindOf({ type }: Pick<Question, "type">): ValueKind {
  if (type === "integer" || type === "number") return "number";
  if (type === "boolean" || type === "consent") return "boolean";
  return type === "choices" ? "list" : "text";
}

const MAX_CHOICE_LENGTH = 256;

const webAddress = z.url({ protocol: /^https?$/, hostname: z.regexes.domain });
const isoDate = z.iso.date();
const PHONE = /^\+?[\d\s().\-/]+(?:(?:x|ext\.?)\s*\d+)?$/i;

/** Trimmed, with one kind of line break, and free of what SQLite and spreadsheets cannot hold. */
function tidy(text: string): string {
  return text
    .toWellFormed()
    .replace(/\r\n?/g, "\n")
    .replace(/[^\P{Cc}\t\n\r]/gu, "")
    .trim();
}

function readChoice(question: Question, text: string): string | Fault {
  if (text.length > MAX_CHOICE_LENGTH) {
    return new Fault("too_big", `A choice has at most ${MAX_CHOICE_LENGTH} characters.`);
  }
  const listed = choiceNamed(question, text, fold);
  if (listed !== undefined || question.allowOther) return listed ?? text;
  const labels = optionsOf(question).map(({ label }) => label);
  const options = labels.length <= 12 ? `: ${labels.join(", ")}` : " the form's choices";
  return new Fault("invalid_value", `Choose from${options}.`);
}

function readText(question: Question, text: string): string | Fault {
  const expected = (what: string): Fault => new Fault("invalid_format", `Must be ${what}.`);
  switch (question.type) {
    case "email":
      return emailAddress.safeParse(text).data ?? expected("an email address");
    case "phone": {
      const digits = text.replace(/\D/g, "").length;
      const isPhone = text.length <= 100 && PHONE.test(text) && digits >= 5 && digits <= 20;
      return isPhone ? text : expected("a phone number");
    }
    case "url": {
      const url = /^[a-z][a-z0-9+-]*:/i.test(text) ? text : `https://${text}`;
      return webAddress.safeParse(url).success ? url : expected("a web address");
    }
    case "date":
      return isoDate.safeParse(text).success ? text : expected("a date, such as 2006-01-31");
    case "country":
      return (
        countryCode(text) ??
        (question.allowOther ? text : expected("a country's ISO 3166 code or English name"))
      );
    case "choice":
      return readChoice(question, text);
    default:
      return text;
  }
}

function readList(question: Question, given: unknown): string[] | null | Fault {
  const items: unknown = typeof given === "string" ? [given] : given;
  if (!Array.isArray(items) || items.some((item) => typeof item !== "string")) {
    return new Fault("invalid_type", "Must be a list of choices.");
  }
  if (items.length > 500) return new Fault("too_big", "Choose fewer.");
  const chosen = new Set<string>();
  for (const text of items.map(tidy).filter(Boolean)) {
    const choice = readChoice(question, text);
    if (choice instanceof Fault) return choice;
    chosen.add(choice);
  }
  return chosen.size > 0 ? [...chosen] : null;
}

/** An answer as it is stored; null for a blank, which is no answer. Limits are not judged here. */
export function readAnswer(question: Question, given: unknown): Answer | null | Fault {
  if (given === null || (typeof given === "string" && tidy(given) === "")) return null;
  const expected = (what: string): Fault => new Fault("invalid_type", `Must be ${what}.`);
  switch (valueKindOf(question)) {
    case "text":
      return typeof given === "string" ? readText(question, tidy(given)) : expected("text");
    case "number":
      if (question.type === "integer" && !Number.isSafeInteger(given)) {
        return expected("a whole number");
      }
      return typeof given === "number" && Number.isFinite(given) ? given : expected("a number");
    case "boolean":
      return typeof given === "boolean" ? given : expected("true or false");
    case "list":
      return readList(question, given);
  }
}

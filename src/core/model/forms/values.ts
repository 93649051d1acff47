import { fold } from "../../../platform/text.ts";
import { choiceNamed, optionsOf } from "../../../shared/choices.ts";
import { isBlank, isBlankMark, isEmptyList } from "./blanks.ts";
import { choiceMeant } from "./choice-names.ts";
import { readEmail, readLink, readPhone } from "./contacts.ts";
import { countryCode } from "./country-names.ts";
import { readDate } from "./days.ts";
import type { Answer, Question } from "./definition.ts";
import { Fault } from "./fault.ts";

export { Fault };

export type ValueKind = "text" | "number" | "boolean" | "list";

/** How a question's answer is stored, which is all that counts and filters depend on. */
export function valueKindOf({ type }: Pick<Question, "type">): ValueKind {
  if (type === "integer" || type === "number") return "number";
  if (type === "boolean" || type === "consent") return "boolean";
  return type === "choices" ? "list" : "text";
}

const MAX_CHOICE_LENGTH = 256;

/** Trimmed, with one kind of line break, and free of what SQLite and spreadsheets cannot hold. */
function tidy(text: string): string {
  return text
    .toWellFormed()
    .replace(/\r\n?/g, "\n")
    .replace(/[^\P{Cc}\t\n\r]/gu, "")
    .trim();
}

/** Where free text is taken and an answer is required, "N/A" has to count as one. */
const isRequired = ({ save, submit }: Question): boolean =>
  Boolean(save.required || submit.required);

function readChoice(question: Question, text: string): string | null | Fault {
  if (text.length > MAX_CHOICE_LENGTH) {
    return new Fault("too_big", `A choice has at most ${MAX_CHOICE_LENGTH} characters.`);
  }
  // Where free text is taken, it is kept in its writer's words.
  const listed = question.allowOther
    ? choiceNamed(question, text, fold)
    : choiceMeant(question, text);
  if (listed !== undefined) return listed;
  if (question.allowOther) {
    if (isRequired(question) || !question.choices?.length) return text;
    // As the one answer to a question, "None" may say something. In a list it says nothing.
    const saysNothing = question.type === "choices" ? isEmptyList : isBlankMark;
    return saysNothing(text) ? null : text;
  }
  if (isBlank(text)) return null;
  const labels = optionsOf(question).map(({ label }) => label);
  const options = labels.length <= 12 ? `: ${labels.join(", ")}` : " the form's choices";
  return new Fault("invalid_value", `Choose from${options}.`);
}

function readText(question: Question, text: string): string | null | Fault {
  const expected = (what: string): Fault | null =>
    isBlank(text) ? null : new Fault("invalid_format", `Must be ${what}.`);
  switch (question.type) {
    case "email":
      return readEmail(text) ?? expected("an email address");
    case "phone":
      return readPhone(text) ?? expected("a phone number");
    case "url":
      return readLink(text) ?? expected("a web address");
    case "date":
      return isBlank(text) ? null : readDate(text, { isBirth: question.key === "dateOfBirth" });
    case "country": {
      const code = countryCode(text);
      if (code || !question.allowOther)
        return code ?? expected("a country's name or ISO 3166 code");
      return isBlank(text) && !isRequired(question) ? null : text;
    }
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
    if (choice !== null) chosen.add(choice);
  }
  return chosen.size > 0 ? [...chosen] : null;
}

/** An answer as it is stored; null for a blank, which is no answer. Limits are not judged here. */
export function readAnswer(question: Question, given: unknown): Answer | null | Fault {
  if (given === null || (typeof given === "string" && tidy(given) === "")) return null;
  const expected = (what: string): Fault | null =>
    typeof given === "string" && isBlank(given.trim())
      ? null
      : new Fault("invalid_type", `Must be ${what}.`);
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

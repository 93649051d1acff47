// The user's fields that are answers to a form, and how LCS spells their values.

import type { Revision } from "../../core/for-compat/lcs/revise.ts";
import type { Answer, Form } from "../../core/model/forms/definition.ts";
import { checkChanges, type Writer } from "../../core/model/forms/validate.ts";
import { Fault, readAnswer } from "../../core/model/forms/values.ts";
import { isSame } from "../../core/model/registrations/edit.ts";
import { splitList } from "../../shared/lists.ts";

interface Spelling {
  key: string;
  toAnswer?(given: string): unknown;
  /** What every user has while there is no answer. Without it, the field is then absent. */
  blank?: string | number;
  isNumber?: true;
  /** A value that the form refuses is dropped. Otherwise it is kept beside the answers. */
  isStrict?: true;
}

const wholeNumber = (given: string): unknown =>
  /^\d+$/.test(given.trim()) ? Number(given) : given;

export const ANSWERS: ReadonlyMap<string, Spelling> = new Map<string, Spelling>([
  ["first_name", { key: "firstName", blank: "" }],
  ["last_name", { key: "lastName", blank: "" }],
  ["github", { key: "github", blank: "" }],
  ["major", { key: "major", blank: "" }],
  ["short_answer", { key: "shortAnswer", blank: "" }],
  ["shirt_size", { key: "shirtSize", blank: "" }],
  ["dietary_restrictions", { key: "dietaryRestrictions", blank: "", toAnswer: splitList }],
  ["special_needs", { key: "accessibilityNeeds", blank: "" }],
  ["date_of_birth", { key: "dateOfBirth", blank: "" }],
  ["school", { key: "school", blank: "" }],
  ["grad_year", { key: "graduationYear", blank: "", toAnswer: wholeNumber }],
  ["gender", { key: "gender", blank: "" }],
  ["level_of_study", { key: "levelOfStudy", blank: "" }],
  ["slack_id", { key: "slackId", blank: "", isStrict: true }],
  [
    "hackathon_count",
    { key: "hackathonsAttended", blank: 0, isNumber: true, toAnswer: wholeNumber },
  ],
  ["ethnicity", { key: "ethnicity", toAnswer: splitList }],
  ["phone_number", { key: "phone" }],
  ["country_of_residence", { key: "country" }],
  ["guardian_name", { key: "guardianName", isStrict: true }],
  ["guardian_email", { key: "guardianEmail", isStrict: true }],
]);

export function spell({ blank, isNumber }: Spelling, answer: unknown): unknown {
  if (answer === undefined || answer === null) return blank;
  if (Array.isArray(answer)) return answer.join(", ");
  return isNumber ? answer : String(answer);
}

function translated({ toAnswer }: Spelling, given: unknown): unknown {
  if (typeof given !== "string" && typeof given !== "number") return given ?? null;
  return toAnswer ? toAnswer(String(given)) : String(given);
}

/** The client's own words, for as long as they still mean the stored answer. */
export function showField(
  form: Form | undefined,
  spelling: Spelling,
  answer: Answer | undefined,
  kept: unknown,
): unknown {
  if (kept === undefined) return spell(spelling, answer);
  const question = form?.questions.find(({ key }) => key === spelling.key);
  const meant = question && readAnswer(question, translated(spelling, kept));
  return isSame(meant instanceof Fault ? null : meant, answer) ? kept : spell(spelling, answer);
}

const NOT_THEIRS = ["read_only", "wrong_stage"];

/** What storing a value takes: the answer, and the client's words where the answer would lose them. */
export function revisionsFor(
  form: Form,
  writer: Writer,
  name: string,
  spelling: Spelling,
  given: unknown,
): Revision[] {
  const { key, isStrict, blank } = spelling;
  const words =
    typeof blank === "string"
      ? spell(spelling, isFlat(given) ? given : JSON.stringify(given))
      : (given ?? null);
  if (!form.questions.some((question) => question.key === key))
    return [{ extras: { [name]: words } }];

  const answers = { [key]: translated(spelling, given) };
  const { changes, errors } = checkChanges(form, answers, { writer });
  if (isStrict || errors.some(({ code }) => NOT_THEIRS.includes(code))) return [{ answers }];
  if (errors.length > 0) return [{ answers: { [key]: null }, extras: { [name]: words } }];
  const isLossless = isSame(spell(spelling, changes[key]), words);
  return [{ answers }, { extras: { [name]: isLossless ? null : words } }];
}

function isFlat(value: unknown): boolean {
  return [value].flat().every((item) => typeof item !== "object" || item === null);
}

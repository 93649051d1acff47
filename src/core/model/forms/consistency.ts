import { fold } from "../../../platform/text.ts";
import { optionsOf } from "../../../shared/choices.ts";
import type { FieldError } from "../../kernel/refusals.ts";
import { COMMON_QUESTIONS, type CommonKey } from "./common-questions.ts";
import type { Condition, Form, Question, Rules } from "./definition.ts";
import { GUARDIAN_KEYS } from "./minors.ts";
import { compilePattern } from "./rules.ts";
import { valueKindOf } from "./values.ts";

/** A path below the thing that is checked, and what is wrong there. */
type Flaw = readonly [path: string, message: string];

const LONGEST_TEXT = 20_000;

// The minors' rule reads these, so free text will not do.
const FIXED_TYPES: readonly string[] = ["dateOfBirth", "guardianEmail"];

function* below(parent: string, flaws: Iterable<Flaw>): Iterable<Flaw> {
  for (const [path, message] of flaws) yield [`${parent}.${path}`, message];
}

function* repeats(names: readonly string[], suffix = ""): Iterable<Flaw> {
  const seen = new Set<string>();
  for (const [index, name] of names.entries()) {
    if (seen.has(name)) yield [`${index}${suffix}`, "This is already in the list."];
    seen.add(name);
  }
}

function* flawsOfRules(question: Question, rules: Rules): Iterable<Flaw> {
  const kind = valueKindOf(question);
  const { min = -Infinity, max = Infinity, minWords = 0, maxWords = Infinity, pattern } = rules;
  if (min > max) yield ["max", "Must not be less than the lower limit."];
  if (minWords > maxWords) yield ["maxWords", "Must not be less than the lower limit."];
  if (kind !== "text") {
    const unfit = [
      "minWords",
      "maxWords",
      "pattern",
      ...(kind === "boolean" ? ["min", "max"] : []),
    ];
    for (const name of unfit)
      if (name in rules) yield [name, "This does not fit the kind of answer."];
    return;
  }
  if ((rules.max ?? 0) > LONGEST_TEXT) yield ["max", `Must be at most ${LONGEST_TEXT}.`];
  try {
    if (pattern !== undefined) compilePattern(pattern);
  } catch {
    yield [
      "pattern",
      "Must be a regular expression (RE2), with no look-around or back-references.",
    ];
  }
}

function* flawsOfCondition(form: Form, { question, is, value }: Condition): Iterable<Flaw> {
  const subject = form.questions.find(({ key }) => key === question);
  if (!subject)
    return yield ["question", "This depends on a question that the form does not have."];
  const kind = valueKindOf(subject);
  if (is === "answered") {
    if (value !== undefined) yield ["value", "This condition takes no value."];
  } else if (is === "below" || is === "atLeast") {
    if (kind !== "number") yield ["is", "This condition needs a question that takes a number."];
    if (typeof value !== "number") yield ["value", "Must be a number."];
  } else {
    const values = [value ?? []].flat();
    const isClosed = subject.choices !== undefined && !subject.allowOther;
    const isPossible = (one: unknown): boolean =>
      typeof one === (kind === "text" || kind === "list" ? "string" : kind) &&
      (!isClosed || subject.choices?.includes(one as string) === true);
    if (values.length === 0 || !values.every(isPossible)) {
      yield ["value", `Must list answers that “${subject.label}” can have.`];
    }
  }
}

function* flawsOfDependence(form: Form, question: Question): Iterable<Flaw> {
  const parentOf = (child: Question): Question | undefined =>
    form.questions.find(({ key }) => key === child.askIf?.question);
  const parent = parentOf(question);
  if (parent?.stage === "rsvp" && question.stage === "application") {
    yield ["question", "An application cannot depend on the RSVP."];
  }
  if (parent && question.write.includes("applicant") && !parent.read.includes("applicant")) {
    yield ["question", "Applicants cannot be asked by an answer that they may not read."];
  }
  const seen = new Set<Question>();
  for (let next = parent; next && !seen.has(next); next = parentOf(next)) seen.add(next);
  if (seen.has(question)) yield ["question", "A question cannot depend on itself."];
}

/** A value and a label are both taken as an answer, so no text may stand for two choices. */
function* flawsOfLabels(question: Question): Iterable<Flaw> {
  const options = optionsOf(question);
  const owners = new Map(options.map((option) => [fold(option.value), option]));
  for (const [index, option] of options.entries()) {
    if (option.label === option.value) continue;
    const owner = owners.get(fold(option.label)) ?? option;
    owners.set(fold(option.label), owner);
    if (owner === option) continue;
    const isInUse = fold(owner.label) === fold(option.label);
    yield [
      `choices.${index}`,
      isInUse
        ? "This is already in the list."
        : `“${owner.label}” was first called this, and still answers to it. Use other words.`,
    ];
  }
}

function* flawsOfQuestion(form: Form, question: Question): Iterable<Flaw> {
  const { key, type, choices, allowOther, askIf } = question;
  if (Object.hasOwn(COMMON_QUESTIONS, key)) {
    const usual = COMMON_QUESTIONS[key as CommonKey];
    const fits = FIXED_TYPES.includes(key)
      ? type === usual.type
      : valueKindOf(question) === valueKindOf(usual);
    const message = `Hackdesk itself reads this as “${usual.label}”, which takes another kind of answer.`;
    if (!fits) yield ["type", message];
  }
  const offersChoices = type === "choice" || type === "choices";
  if (offersChoices && !choices?.length && !allowOther) yield ["choices", "List the choices."];
  if (!offersChoices && choices) yield ["choices", "This does not fit the kind of answer."];
  for (const [index, choice] of (choices ?? []).entries()) {
    if (choice !== choice.trim()) yield [`choices.${index}`, "Must not start or end in a space."];
  }
  yield* below("choices", repeats(choices?.map(fold) ?? []));
  yield* flawsOfLabels(question);
  yield* below("save", flawsOfRules(question, question.save));
  yield* below("submit", flawsOfRules(question, question.submit));
  if (!askIf) return;
  yield* below("askIf", flawsOfCondition(form, askIf));
  yield* below("askIf", flawsOfDependence(form, question));
}

function* flawsOfForm(form: Form): Iterable<Flaw> {
  const keysOf = (list: readonly { key: string }[]): string[] => list.map(({ key }) => key);
  yield* below("questions", repeats(keysOf(form.questions), ".key"));
  yield* below("rubric", repeats(keysOf(form.rubric), ".key"));
  for (const [index, question] of form.questions.entries()) {
    yield* below(`questions.${index}`, flawsOfQuestion(form, question));
  }
  for (const [index, { markIf }] of form.rubric.entries()) {
    if (markIf) yield* below(`rubric.${index}.markIf`, flawsOfCondition(form, markIf));
  }
  const asksAge = form.questions.some(({ key }) => key === "age" || key === "dateOfBirth");
  const applying = keysOf(form.questions.filter(({ stage }) => stage === "application"));
  const needsGuardians = form.adultAge !== null && !form.guardianOptional && asksAge;
  if (needsGuardians && !GUARDIAN_KEYS.every((key) => applying.includes(key))) {
    yield [
      "adultAge",
      "Minors must give a guardian, so the application must ask for the guardian's name and email address. To do without, let minors submit without a guardian.",
    ];
  }
}

/** Every way in which a well-formed definition contradicts itself. */
export function checkForm(form: Form): FieldError[] {
  return [...flawsOfForm(form)].map(([field, message]) => ({ field, code: "invalid", message }));
}

import { labelOf } from "../../../shared/choices.ts";
import type { Typed } from "../../ui/form.tsx";
import type { Question } from "../../ui/questions/model.ts";
import { readWordings, type Worded } from "../../ui/wording-list.tsx";
import { linesOf } from "../shared/form-input.ts";

/** New words get a value that nobody can hold, unless they are a removed choice's own words. */
function valueFor(label: string, question: Question, kept: readonly Worded[]): string {
  const known = [...(question.choices ?? []), ...Object.keys(question.choiceLabels ?? {})];
  const removed = known.filter((value) => !kept.some((choice) => choice.value === value));
  const restored = removed.find((value) => labelOf(question, value) === label);
  if (restored !== undefined) return restored;
  let value = label;
  for (let number = 2; known.includes(value); number += 1) value = `${label} ${number}`;
  return value;
}

export function readChoices(
  typed: Typed,
  question: Question,
): Pick<Question, "choices" | "choiceLabels"> {
  const kept = readWordings(typed, "choices");
  const added = linesOf(typed.text("choices"));
  const options = [
    ...kept,
    ...added.map((label) => ({ value: valueFor(label, question, kept), label })),
  ];
  // The server keeps the labels of removed choices, so these are sent back as they were.
  const labels = new Map(Object.entries(question.choiceLabels ?? {}));
  for (const { value, label } of options) {
    if (label === value) labels.delete(value);
    else labels.set(value, label);
  }
  return {
    choices: options.length > 0 ? options.map(({ value }) => value) : undefined,
    choiceLabels: labels.size > 0 || question.choiceLabels ? Object.fromEntries(labels) : undefined,
  };
}

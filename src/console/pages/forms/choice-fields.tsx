// Each choice has a box of its own, so that rewording one is told apart from replacing it.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { labelOf } from "../../../shared/choices.ts";
import { Button } from "../../ui/button.tsx";
import { TextArea } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import type { Question } from "../../ui/questions/model.ts";
import { linesOf } from "../shared/form-input.ts";

/** New words get a value that nobody can hold, unless they are a removed choice's own words. */
function valueFor(label: string, question: Question): string {
  const known = [...(question.choices ?? []), ...Object.keys(question.choiceLabels ?? {})];
  const restored = known.find((value) => labelOf(question, value) === label);
  if (restored !== undefined) return restored;
  let value = label;
  for (let number = 2; known.includes(value); number += 1) value = `${label} ${number}`;
  return value;
}

export function readChoices(
  { all, text }: Typed,
  question: Question,
): Pick<Question, "choices" | "choiceLabels"> {
  const wordings = all("choiceLabel");
  const options = [
    ...all("choiceValue").map((value, index) => ({ value, label: wordings[index]?.trim() ?? "" })),
    ...linesOf(text("choices")).map((label) => ({ value: valueFor(label, question), label })),
  ];
  if (options.some(({ label }) => label === "")) {
    throw new Error("A choice has no words. Give it some, or remove it.");
  }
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

export function ChoiceFields({ question }: { question: Question }): VNode {
  const [values, setValues] = useState(question.choices ?? []);
  const moveUp = (index: number): void =>
    setValues(values.toSpliced(index - 1, 2, ...values.slice(index - 1, index + 1).reverse()));
  return (
    <>
      {values.length > 0 && (
        <fieldset class="stack tight">
          <legend>Choices</legend>
          <p class="muted fine">Whoever chose one keeps it when you reword it.</p>
          {values.map((value, index) => {
            const label = labelOf(question, value);
            return (
              <div key={value} class="choice-row">
                <input type="hidden" name="choiceValue" value={value} />
                <input
                  type="text"
                  name="choiceLabel"
                  aria-label={`Wording of ${label}`}
                  defaultValue={label}
                />
                <Button
                  small
                  label={`Move ${label} up`}
                  disabled={index === 0}
                  onClick={() => moveUp(index)}
                >
                  ↑
                </Button>
                <Button
                  small
                  label={`Remove ${label}`}
                  onClick={() => setValues(values.toSpliced(index, 1))}
                >
                  Remove
                </Button>
              </div>
            );
          })}
        </fieldset>
      )}
      <TextArea
        name="choices"
        label={values.length > 0 ? "More choices" : "Choices"}
        help="One on each line."
        rows={values.length > 0 ? 2 : 4}
      />
    </>
  );
}

import type { ComponentChildren, VNode } from "preact";
import { useContext, useId, useRef, useState } from "preact/hooks";
import { labelOf } from "../../../shared/choices.ts";
import { splitList } from "../../../shared/lists.ts";
import { FieldErrors } from "../form.tsx";
import type { Answer, Question } from "./model.ts";

interface Props {
  question: Pick<Question, "label" | "choices" | "choiceLabels" | "allowOther">;
  name: string;
  label: ComponentChildren;
  help?: ComponentChildren;
  disabled?: boolean;
  value: Answer | undefined;
  onChange(value: string[] | null): void;
}

export function ManyChoices(props: Props): VNode {
  const { question, name, label, help, disabled, value, onChange } = props;
  const { choices: offered = [], choiceLabels = {}, allowOther } = question;
  const id = useId();
  const error = useContext(FieldErrors).get(name);
  const chosen = [value ?? []].flat().map(String);
  // A choice that is no longer offered stays in view, for its holder to keep or untick.
  const seen = useRef(new Set<string>()).current;
  for (const item of chosen) if (!allowOther || Object.hasOwn(choiceLabels, item)) seen.add(item);
  const choices = [...new Set([...offered, ...seen])];

  // What was typed stays as typed, until the answer is changed elsewhere.
  const [typed, setTyped] = useState("");
  const beside = chosen.filter((item) => !choices.includes(item));
  const typedBeside = new Set(splitList(typed).filter((item) => !choices.includes(item)));
  const others = [...typedBeside].join() === beside.join() ? typed : beside.join(", ");
  const ticked = choices.filter(
    (choice) => chosen.includes(choice) && !splitList(others).includes(choice),
  );
  const shared = { name, "aria-invalid": error !== undefined, "aria-describedby": id };

  function change(nowTicked: string[], nowOthers: string): void {
    const all = new Set([...nowTicked, ...(allowOther ? splitList(nowOthers) : [])]);
    setTyped(nowOthers);
    onChange(all.size > 0 ? [...all] : null);
  }

  return (
    <fieldset disabled={disabled}>
      <legend>{label}</legend>
      <div class="choices">
        {choices.map((choice) => (
          <label key={choice}>
            <input
              {...shared}
              type="checkbox"
              checked={ticked.includes(choice)}
              onChange={({ currentTarget: { checked } }) =>
                change(
                  choices.filter((each) => (each === choice ? checked : ticked.includes(each))),
                  others,
                )
              }
            />
            {labelOf(question, choice)}
          </label>
        ))}
        {allowOther && (
          <input
            {...shared}
            type="text"
            aria-label={`${question.label}: others, separated by commas`}
            placeholder={choices.length > 0 ? "Others, separated by commas" : "Separated by commas"}
            value={others}
            onInput={(event) => change(ticked, event.currentTarget.value)}
          />
        )}
      </div>
      <div id={id} class="field-notes">
        {help && <p class="muted">{help}</p>}
        {error && <p class="field-error">{error}</p>}
      </div>
    </fieldset>
  );
}

import type { ComponentChildren, VNode } from "preact";
import { useContext, useId, useState } from "preact/hooks";
import { FieldErrors } from "../form.tsx";
import type { Answer, Question } from "./model.ts";

interface Props {
  question: Pick<Question, "label" | "choices" | "allowOther">;
  name: string;
  label: ComponentChildren;
  help?: ComponentChildren;
  disabled?: boolean;
  value: Answer | undefined;
  onChange(value: string[] | null): void;
}

function listIn(typed: string): string[] {
  return typed
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
}

export function ManyChoices(props: Props): VNode {
  const { question, name, label, help, disabled, value, onChange } = props;
  const { choices = [], allowOther } = question;
  const id = useId();
  const error = useContext(FieldErrors).get(name);
  const chosen = [value ?? []].flat().map(String);
  const [others, setOthers] = useState(chosen.filter((item) => !choices.includes(item)).join(", "));
  const ticked = choices.filter(
    (choice) => chosen.includes(choice) && !listIn(others).includes(choice),
  );
  const shared = { name, "aria-invalid": error !== undefined, "aria-describedby": id };

  function change(nowTicked: string[], nowOthers: string): void {
    const all = new Set([...nowTicked, ...(allowOther ? listIn(nowOthers) : [])]);
    setOthers(nowOthers);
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
            {choice}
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

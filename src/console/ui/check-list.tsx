import type { VNode } from "preact";
import { useContext } from "preact/hooks";
import { FieldErrors } from "./form.tsx";

interface Props {
  name: string;
  label: string;
  options: readonly (readonly [value: string, label: string, help?: string])[];
  /** The values that start out ticked. Read the result with `typed.all(name)`. */
  value?: readonly string[] | undefined;
}

export function CheckList({ name, label, options, value = [] }: Props): VNode {
  const error = useContext(FieldErrors).get(name);
  return (
    <fieldset class="check-list">
      <legend>{label}</legend>
      {options.map(([key, text, help]) => (
        <label key={key}>
          <input type="checkbox" name={name} value={key} defaultChecked={value.includes(key)} />
          <span>
            {text}
            {help && <small class="muted">{help}</small>}
          </span>
        </label>
      ))}
      {error && <p class="field-error">{error}</p>}
    </fieldset>
  );
}

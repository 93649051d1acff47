import type { VNode } from "preact";
import { Field, type FieldProps } from "./form.tsx";

/** With `onChange` the caller holds the value. Without it, `value` is only the initial value. */
interface Valued<Value> extends FieldProps {
  value?: Value | undefined;
  onChange?(value: Value): void;
  disabled?: boolean;
}

function textBinding({ value, onChange, disabled }: Valued<string>): object {
  if (!onChange) return { defaultValue: value, disabled };
  const onInput = (event: Event): void => onChange((event.currentTarget as HTMLInputElement).value);
  return { value: value ?? "", onInput, disabled };
}

interface TextProps extends Valued<string> {
  type?:
    | "text"
    | "email"
    | "password"
    | "number"
    | "search"
    | "tel"
    | "url"
    | "date"
    | "datetime-local"
    | "color";
  autoComplete?: string;
  placeholder?: string;
}

export function TextField(props: TextProps): VNode {
  const { type = "text", autoComplete, placeholder } = props;
  const attributes: object = { type, autoComplete, placeholder, ...textBinding(props) };
  return <Field {...props}>{(control) => <input {...control} {...attributes} />}</Field>;
}

export function TextArea(props: Valued<string> & { rows?: number }): VNode {
  return (
    <Field {...props}>
      {(control) => <textarea {...control} rows={props.rows ?? 4} {...textBinding(props)} />}
    </Field>
  );
}

/** A value, or a value and its label. */
export type Option = string | readonly [value: string, label: string];

export function Select(props: Valued<string> & { options: readonly Option[] }): VNode {
  const { value, onChange, disabled, options } = props;
  return (
    <Field {...props}>
      {(control) => (
        <select
          {...control}
          disabled={disabled}
          {...(onChange && { value: value ?? "" })}
          onChange={(event) => onChange?.(event.currentTarget.value)}
        >
          {options.map((option) => {
            const [key, label] = typeof option === "string" ? [option, option] : option;
            return (
              <option key={key} value={key} {...(!onChange && { defaultSelected: key === value })}>
                {label}
              </option>
            );
          })}
        </select>
      )}
    </Field>
  );
}

export function Checkbox(props: Valued<boolean>): VNode {
  const { value = false, onChange, disabled } = props;
  return (
    <Field {...props} inline>
      {(control) => (
        <input
          {...control}
          type="checkbox"
          disabled={disabled}
          {...(onChange ? { checked: value } : { defaultChecked: value })}
          onChange={(event) => onChange?.(event.currentTarget.checked)}
        />
      )}
    </Field>
  );
}

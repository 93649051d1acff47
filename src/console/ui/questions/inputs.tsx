import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { fold } from "../../../shared/fold.ts";
import { retyped } from "../../../shared/typography.ts";
import { api } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { useLoad } from "../../data/use-load.ts";
import type { Control } from "../form.tsx";
import { Combobox } from "./combobox.tsx";
import { type Answer, answerText, type Question } from "./model.ts";

export interface InputProps {
  question: Question;
  control: Control & { disabled: boolean; "aria-required": boolean };
  value: Answer | undefined;
  onChange(value: Answer | null): void;
}

const HTML_TYPES: Partial<Record<Question["type"], string>> = {
  email: "email",
  phone: "tel",
  url: "url",
  date: "date",
};

const AUTOCOMPLETE: Readonly<Record<string, string>> = {
  firstName: "given-name",
  lastName: "family-name",
  phone: "tel",
  dateOfBirth: "bday",
  city: "address-level2",
};

/** With a `max`, a browser takes four digits for the year, and its calendar stays within reason. */
function dateBounds({ key }: Question): { min?: string; max: string } {
  if (key !== "dateOfBirth") return { max: "9999-12-31" };
  return { min: "1900-01-01", max: new Date().toISOString().slice(0, 10) };
}

function TextInput({ question, control, value = "", onChange }: InputProps): VNode {
  const bound = {
    ...control,
    value: String(value),
    onInput: (event: Event) => onChange((event.currentTarget as HTMLInputElement).value || null),
  };
  if (question.type === "longText") return <textarea {...bound} rows={5} />;
  const kind: object = {
    type: HTML_TYPES[question.type] ?? "text",
    ...(question.type === "date" && dateBounds(question)),
  };
  return <input {...bound} {...kind} autoComplete={AUTOCOMPLETE[question.key] ?? "off"} />;
}

/** What is not a number is passed on as text, so that the server reports the error. */
function numberIn(typed: string): Answer | null {
  if (retyped(typed).trim() === "") return null;
  const number = Number(retyped(typed));
  return Number.isFinite(number) ? number : typed;
}

function NumberInput({ question, control, value, onChange }: InputProps): VNode {
  // "3." and "3.0" are the number 3, but must stay as typed.
  const [typed, setTyped] = useState("");
  return (
    <input
      {...control}
      type="text"
      inputMode={question.type === "integer" ? "numeric" : "decimal"}
      value={numberIn(typed) === value ? typed : String(value ?? "")}
      onInput={({ currentTarget }) => {
        setTyped(currentTarget.value);
        onChange(numberIn(currentTarget.value));
      }}
    />
  );
}

function ConsentInput({ control, value, onChange }: InputProps): VNode {
  return (
    <input
      {...control}
      type="checkbox"
      checked={value === true}
      onChange={(event) => onChange(event.currentTarget.checked)}
    />
  );
}

function OneOf(props: InputProps & { options: readonly Answer[] }): VNode {
  const { question, control, value, onChange } = props;
  const nameOf = (option: Answer): string => answerText(question, option);
  if (question.allowOther && question.type !== "boolean") {
    const names = props.options.map(nameOf);
    return (
      <Combobox
        control={control}
        value={value === undefined ? "" : nameOf(value)}
        onChange={(typed) => onChange(props.options[names.indexOf(typed)] ?? (typed || null))}
        suggest={(typed) => names.filter((name) => fold(name).includes(fold(typed)))}
      />
    );
  }
  // An answer that the form no longer offers is still shown.
  const options = [...new Set([...props.options, ...(value === undefined ? [] : [value])])];
  return (
    <select
      {...control}
      value={String(value ?? "")}
      onChange={(event) => onChange(options[event.currentTarget.selectedIndex - 1] ?? null)}
    >
      <option value="">Choose…</option>
      {options.map((option) => (
        <option key={option} value={String(option)}>
          {nameOf(option)}
        </option>
      ))}
    </select>
  );
}

function CountryInput(props: InputProps): VNode {
  const countries = useLoad(() => api.listCountries(), []);
  // The server takes a country's name too, so a text box will do if the list did not load.
  if (countries.error) return <TextInput {...props} />;
  return <OneOf {...props} options={countries.value?.items.map(({ code }) => code) ?? []} />;
}

function SchoolInput({ control, value = "", onChange }: InputProps): VNode {
  const { at } = useEvent();
  async function suggest(q: string): Promise<string[]> {
    const { items } = await api.searchEventSchools({ ...at, query: { q, limit: 7 } });
    return items.map(({ name }) => name);
  }
  return (
    <Combobox
      control={control}
      value={String(value)}
      onChange={(typed) => onChange(typed || null)}
      suggest={suggest}
    />
  );
}

/** The input for a question that needs only one. */
export function Input(props: InputProps): VNode {
  switch (props.question.type) {
    case "integer":
    case "number":
      return <NumberInput {...props} />;
    case "consent":
      return <ConsentInput {...props} />;
    case "boolean":
      return <OneOf {...props} options={[true, false]} />;
    case "choice":
      return <OneOf {...props} options={props.question.choices ?? []} />;
    case "country":
      return <CountryInput {...props} />;
    case "school":
      return <SchoolInput {...props} />;
    default:
      return <TextInput {...props} />;
  }
}

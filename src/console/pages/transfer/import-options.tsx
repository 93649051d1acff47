import type { VNode } from "preact";
import type { Input, Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { Card } from "../../ui/display.tsx";
import { Checkbox, type Option, Select } from "../../ui/fields.tsx";
import { Field } from "../../ui/form.tsx";
import { importInWords } from "./past-imports.tsx";

export type Options = NonNullable<Input<"importRegistrations">["query"]>;

/** The empty value is the API's default. */
const CHOICES: readonly (readonly [keyof Options, string, Option[]])[] = [
  [
    "incomplete",
    "A row that lacks a required answer",
    [
      ["", "Counts as submitted"],
      ["draft", "Becomes a draft"],
      ["skip", "Is left out"],
    ],
  ],
  [
    "existing",
    "Someone already registered",
    [
      ["", "Keeps their answers"],
      ["update", "Gets the file's answers"],
    ],
  ],
  [
    "dateOrder",
    "03/04/2005 means",
    [
      ["", "Tell from the file"],
      ["dmy", "3 April"],
      ["mdy", "March 4"],
    ],
  ],
];

const DELIMITERS: Option[] = [
  ["", "Tell from the file"],
  ["comma", "Commas"],
  ["semicolon", "Semicolons"],
  ["tab", "Tabs"],
  ["pipe", "Pipes"],
];

const TYPED = [
  ["sheet", "Sheet", "The first that lists people"],
  ["timeZone", "Time zone of the file", "Such as Europe/London"],
  ["encoding", "Encoding", "Such as windows-1251"],
] as const;

interface Props {
  forms: readonly Schemas.Form[];
  imports: readonly Schemas.Import[];
  options: Options;
  onChange(options: Options): void;
}

export function ImportOptions({ forms, imports, options, onChange }: Props): VNode {
  const { timeZone } = useEvent().event;
  const standing = imports.filter(({ state }) => state === "imported" || state === "unfinished");
  const set = (name: keyof Options, value: string | boolean): void =>
    onChange({ ...options, [name]: value || undefined });
  const select = (name: keyof Options, label: string, choices: Option[]): VNode => (
    <Select
      key={name}
      name={name}
      label={label}
      options={choices}
      value={String(options[name] ?? "")}
      onChange={(value) => set(name, value)}
    />
  );
  return (
    <Card title="Options">
      <div class="controls">
        {select("form", "Form", [
          ["", "The hackers' form"],
          ...forms.map(({ key, name }): Option => [key, name]),
        ])}
        {CHOICES.map((choice) => select(...choice))}
        {standing.length > 0 &&
          select("corrects", "This file corrects", [
            ["", "Its earlier import"],
            ["none", "No import"],
            ...standing.map((past): Option => [past.id, importInWords(past, timeZone)]),
          ])}
      </div>
      <Checkbox
        name="notify"
        label="Mail each person who is newly registered"
        value={options.notify}
        onChange={(notify) => set("notify", notify)}
      />
      <details class="disclosure">
        <summary>If the file is read wrongly</summary>
        <div class="controls">
          {select("delimiter", "Cells are split by", DELIMITERS)}
          {TYPED.map(([name, label, placeholder]) => (
            <Field key={`${name} ${options[name]}`} name={name} label={label}>
              {(control) => (
                <input
                  {...control}
                  placeholder={placeholder}
                  defaultValue={options[name]}
                  onChange={(event) => set(name, event.currentTarget.value.trim())}
                />
              )}
            </Field>
          ))}
        </div>
      </details>
    </Card>
  );
}

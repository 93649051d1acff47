// How each kind of setting is shown in a control, and read back from what was typed there.

import type { VNode } from "preact";
import { Checkbox, type Option, Select, TextArea, TextField } from "../../ui/fields.tsx";
import type { FieldProps, Typed } from "../../ui/form.tsx";
import { InstantField, instantIn, wallClockOf } from "../../ui/instant-field.tsx";
import { readWordings, WordingList } from "../../ui/wording-list.tsx";
import { linesOf } from "./form-input.ts";

export interface Setting<Value> {
  label: string;
  draw(name: string, value: Value): VNode;
  /** What cannot be understood is passed on as typed, so that the server reports the error. */
  read(typed: Typed, name: string, before: { value: Value; timeZone: string }): unknown;
}

/** Every key is required, so a new field or setting cannot be left without a control. */
export type Listed<Values, Group> = {
  [Key in keyof Values]-?: [Group, Setting<Required<Values>[Key]>];
};

/** This file's controls, for code that is handed them and does not import them. */
export type Controls = typeof import("./setting-controls.tsx");

type Words = [label: string, help?: string];

const field = (name: string, [label, help]: Words): FieldProps => ({ name, label, help });

export const text = (...words: Words): Setting<string> => ({
  label: words[0],
  draw: (name, value) => <TextField {...field(name, words)} value={value} />,
  read: (typed, name) => typed.text(name),
});

export const optionalText = (...words: Words): Setting<string | null> => ({
  label: words[0],
  draw: (name, value) => <TextField {...field(name, words)} value={value ?? ""} />,
  read: (typed, name) => typed.text(name).trim() || null,
});

export const longText = (...words: Words): Setting<string | undefined> => ({
  label: words[0],
  draw: (name, value) => <TextArea {...field(name, words)} value={value} />,
  read: (typed, name) => typed.text(name),
});

export const colour = (...words: Words): Setting<string> => ({
  label: words[0],
  draw: (name, value) => <TextField {...field(name, words)} type="color" value={value} />,
  read: (typed, name) => typed.text(name),
});

export const number = (...words: Words): Setting<number | null | undefined> => ({
  label: words[0],
  draw: (name, value) => (
    <TextField {...field(name, words)} type="number" value={String(value ?? "")} />
  ),
  read: (typed, name) => typed.number(name),
});

export const money = (...words: Words): Setting<number | null> => ({
  label: words[0],
  draw: (name, cents) => number(...words).draw(name, cents && cents / 100),
  read(typed, name) {
    const amount = typed.number(name);
    return amount && Math.round(amount * 100);
  },
});

export const toggle = (...words: Words): Setting<boolean> => ({
  label: words[0],
  draw: (name, value) => <Checkbox {...field(name, words)} value={value} />,
  read: (typed, name) => typed.checked(name),
});

export const choice = (label: string, options: Option[], help?: string): Setting<string> => ({
  label,
  draw: (name, value) => <Select {...field(name, [label, help])} options={options} value={value} />,
  read: (typed, name) => typed.text(name),
});

export const lines = (...words: Words): Setting<string[]> => ({
  label: words[0],
  draw: (name, value) => <TextArea {...field(name, words)} value={value.join("\n")} />,
  read: (typed, name) => linesOf(typed.text(name)),
});

/** Names that can be reworded. `readWordings` tells which was which. */
export const names = (label: string, help: string): Setting<string[]> => ({
  label,
  draw: (name, value) => (
    <WordingList
      {...{ name, label, help }}
      items={value.map((one) => ({ value: one, label: one }))}
    />
  ),
  read: (typed, name) => [
    ...readWordings(typed, name).map((one) => one.label),
    ...linesOf(typed.text(name)),
  ],
});

export const roleIds = (...words: Words): Setting<{ role: string; id: string }[]> => ({
  label: words[0],
  draw: (name, value) =>
    lines(...words).draw(
      name,
      value.map(({ role, id }) => `${role} ${id}`),
    ),
  read: (typed, name) =>
    linesOf(typed.text(name)).map((line) => {
      const [, role = line, id = ""] = /^(.*\S)\s+(\S+)$/.exec(line) ?? [];
      return { role, id };
    }),
});

export const numbers = (...words: Words): Setting<number[]> => ({
  label: words[0],
  draw: (name, value) => <TextField {...field(name, words)} value={value.join(", ")} />,
  read: (typed, name) =>
    (typed.text(name).match(/[^\s,]+/g) ?? []).map((word) =>
      /^\d+$/.test(word) ? Number(word) : word,
    ),
});

export const instant = (...words: Words): Setting<string | null | undefined> => ({
  label: words[0],
  draw: (name, value) => <InstantField {...field(name, words)} value={value} />,
  read(typed, name, { value, timeZone }) {
    const [wallClock, zone] = [typed.text(name), typed.text("timeZone")];
    // The control holds no seconds, so reading an untouched one back would move the instant.
    const isUntouched = zone === timeZone && wallClock === wallClockOf(value, timeZone);
    return isUntouched ? value : instantIn(wallClock, zone);
  },
});

export function zonesWith(zone: string): Option[] {
  const zones = new Set(["UTC", zone, ...Intl.supportedValuesOf("timeZone")]);
  return [...zones].sort().map((name) => [name, name.replaceAll("_", " ")]);
}

export const zone = (label: string, help: string): Setting<string> => ({
  label,
  draw: (name, value) => choice(label, zonesWith(value), help).draw(name, value),
  read: (typed, name) => typed.text(name),
});

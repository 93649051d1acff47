import type { VNode } from "preact";
import type { Schemas } from "../../data/api.ts";
import { counted } from "../../data/format.ts";
import { Card } from "../../ui/display.tsx";
import { type Option, Select } from "../../ui/fields.tsx";
import { Field } from "../../ui/form.tsx";
import { labelOf } from "../shared/field-labels.ts";

/** The organiser's own matches, by position (`#1`) or header. Null leaves a column out. */
export type Columns = Readonly<Record<string, string | null>>;

const FACTS = ["email", "fullName", "submittedAt", "status", "form"];

interface Props {
  found: Schemas.ImportReport["mapping"] | undefined;
  form: Schemas.Form | undefined;
  columns: Columns;
  isRefused: boolean;
  onChange(columns: Columns): void;
}

/** A file with no column of addresses is refused before its headers are listed. */
function AddressColumn({ onChange }: Pick<Props, "onChange">): VNode {
  return (
    <Card title="Columns">
      <Field name="address" label="Header of the column with email addresses">
        {(control) => (
          <input
            {...control}
            onChange={({ currentTarget: { value } }) => onChange(value ? { [value]: "email" } : {})}
          />
        )}
      </Field>
    </Card>
  );
}

export function Mapping({ found, form, columns, isRefused, onChange }: Props): VNode | null {
  if (!found) return isRefused ? <AddressColumn onChange={onChange} /> : null;
  const questions = form?.questions ?? [];
  const matched = found.map(({ field }, index) => {
    const own = columns[`#${index + 1}`];
    return own === undefined ? field : own;
  });
  const fields = new Set([...FACTS, ...questions.map(({ key }) => `answers.${key}`), ...matched]);
  const options: Option[] = [
    ["", "Leave out"],
    ...[...fields].flatMap((field): Option[] =>
      field ? [[field, labelOf(field, questions)]] : [],
    ),
  ];

  function match(position: string, field: string | null): void {
    // A field takes one column, so choosing it here frees the column that had it.
    const others = Object.entries(columns).filter(([, taken]) => taken === null || taken !== field);
    onChange({ ...Object.fromEntries(others), [position]: field });
  }

  return (
    <Card title="Columns">
      <p class="muted">
        {matched.filter(Boolean).length} of {counted(found.length, "column")} will be imported.
        Change any match that is wrong.
      </p>
      <div class="controls">
        {found.map(({ header, choice }, index) => (
          <Select
            key={index}
            name={`column-${index + 1}`}
            label={header || `Column ${index + 1}`}
            help={choice && `Ticks “${choice}”`}
            options={options}
            value={matched[index] ?? ""}
            onChange={(field) => match(`#${index + 1}`, field || null)}
          />
        ))}
      </div>
    </Card>
  );
}

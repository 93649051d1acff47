import type { VNode } from "preact";
import type { Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted } from "../../data/format.ts";
import { Button } from "../../ui/button.tsx";
import { Card } from "../../ui/display.tsx";
import { type Option, Select } from "../../ui/fields.tsx";
import { Field } from "../../ui/form.tsx";
import { labelOf } from "../shared/field-labels.ts";
import { importInWords } from "./past-imports.tsx";

/** The organiser's own matches, by position (`#1`) or header. Null leaves a column out. */
export type Columns = Readonly<Record<string, string | null>>;

const FACTS = ["email", "fullName", "submittedAt", "status", "form"];

/** A field takes one column, unless the headers are the same or it holds several choices. */
export function withMatches(
  columns: Columns,
  matches: Columns,
  found: Schemas.ImportReport["mapping"],
  questions: readonly Schemas.Question[],
): Columns {
  const headerAt = (position: string): string | undefined =>
    found[Number(position.slice(1)) - 1]?.header;
  const isList = (field: string): boolean =>
    questions.some(({ key, type }) => type === "choices" && `answers.${key}` === field);
  const isFreed = ([held, field]: [string, string | null]): boolean =>
    field !== null &&
    !isList(field) &&
    Object.entries(matches).some(
      ([position, wanted]) =>
        wanted === field && (field === "email" || headerAt(position) !== headerAt(held)),
    );
  return {
    ...Object.fromEntries(Object.entries(columns).filter((each) => !isFreed(each))),
    ...matches,
  };
}

interface Props {
  read: Schemas.ImportReport | undefined;
  form: Schemas.Form | undefined;
  columns: Columns;
  isRefused: boolean;
  onMatch(matches: Columns): void;
  onForget(): void;
}

/** A file with no column of addresses is refused before its headers are listed. */
function AddressColumn({ onMatch }: Pick<Props, "onMatch">): VNode {
  return (
    <Card title="Columns">
      <Field name="address" label="Header of the column with email addresses">
        {(control) => (
          <input
            {...control}
            onChange={({ currentTarget: { value } }) => value && onMatch({ [value]: "email" })}
          />
        )}
      </Field>
    </Card>
  );
}

export function Mapping({
  read,
  form,
  columns,
  isRefused,
  onMatch,
  onForget,
}: Props): VNode | null {
  const { timeZone } = useEvent().event;
  if (!read) return isRefused ? <AddressColumn onMatch={onMatch} /> : null;
  const { mapping: found, rememberedFrom, preview } = read;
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

  function helpAt(index: number, choice: string | undefined): string {
    const example = preview?.examples[index];
    if (choice) return `Ticks “${choice}”`;
    return example
      ? `Such as “${example.length > 40 ? `${example.slice(0, 40)}…` : example}”`
      : "Empty";
  }

  return (
    <Card title="Columns">
      <p class="muted">
        {matched.filter(Boolean).length} of {counted(found.length, "column")} will be imported.
        Change any match that is wrong.
      </p>
      {rememberedFrom && (
        <div class="row">
          <span>Matched as for {importInWords(rememberedFrom, timeZone)}.</span>
          <Button small onClick={onForget}>
            Match by the headers instead
          </Button>
        </div>
      )}
      <div class="controls">
        {found.map(({ header, choice }, index) => (
          <Select
            key={index}
            name={`column-${index + 1}`}
            label={header || `Column ${index + 1}`}
            help={helpAt(index, choice)}
            options={options}
            value={matched[index] ?? ""}
            onChange={(field) => onMatch({ [`#${index + 1}`]: field || null })}
          />
        ))}
      </div>
    </Card>
  );
}

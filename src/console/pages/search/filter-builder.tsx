import type { VNode } from "preact";
import { Button } from "../../ui/button.tsx";
import { Chips } from "../../ui/chips.tsx";
import { type Option, Select, TextField } from "../../ui/fields.tsx";
import { FIXED_TESTS, type Field, testsFor } from "./filters.ts";
import type { Rule, View } from "./view.ts";

const LONGEST_LABEL = 60;

const JOINS = [
  ["all", "All must hold"],
  ["any", "Any may hold"],
] as const;

function ruleFor(field: Field): Rule {
  return { field: field.name, test: testsFor(field)[0]?.[0] ?? "eq", value: "" };
}

function optionsOf(fields: readonly Field[]): Option[] {
  return fields
    .toSorted((a, b) => a.label.localeCompare(b.label))
    .map(({ name, label }) => [
      name,
      label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL)}…` : label,
    ]);
}

interface LineProps {
  rule: Rule;
  field: Field;
  onChange(rule: Rule): void;
}

function Value({ rule, field, onChange }: LineProps): VNode {
  const control = {
    name: "value",
    label: "Value",
    value: rule.value,
    onChange: (value: string) => onChange({ ...rule, value }),
  };
  if (FIXED_TESTS[rule.test]) return <span />;
  if (field.choices && rule.test !== "contains") {
    const isOffered = rule.value === "" || field.choices.some(([value]) => value === rule.value);
    const options = isOffered ? field.choices : [...field.choices, rule.value];
    return <Select {...control} options={[["", "Choose…"], ...options]} />;
  }
  if (field.type === "instant") return <TextField {...control} type="datetime-local" />;
  return <TextField {...control} type={field.type === "number" ? "number" : "text"} />;
}

export function newRule(fields: readonly Field[]): Rule | undefined {
  const field = fields.find(({ name }) => name === "answers.school") ?? fields[0];
  return field && ruleFor(field);
}

/** The field, the test and the value of one rule. */
export function RuleControls(
  props: Omit<LineProps, "field"> & { fields: readonly Field[] },
): VNode {
  const { rule, fields, onChange } = props;
  const named = (name: string): Field =>
    fields.find((field) => field.name === name) ?? {
      name,
      label: name,
      type: "any",
      inTextSearch: false,
      choices: undefined,
    };
  const field = named(rule.field);
  return (
    <>
      <Select
        name="field"
        label="Field"
        options={optionsOf(fields)}
        value={rule.field}
        onChange={(name) => onChange(ruleFor(named(name)))}
      />
      <Select
        name="test"
        label="Test"
        options={testsFor(field)}
        value={rule.test}
        onChange={(test) => onChange({ ...rule, test })}
      />
      <Value rule={rule} field={field} onChange={onChange} />
    </>
  );
}

export function JoinChips(props: {
  matchesAny: boolean;
  onChange(matchesAny: boolean): void;
}): VNode {
  return (
    <Chips
      label="How the filters combine"
      options={JOINS}
      chosen={[props.matchesAny ? "any" : "all"]}
      onPress={(join) => props.onChange(join === "any")}
    />
  );
}

interface Props {
  fields: readonly Field[];
  view: View;
  change(changes: Partial<View>): void;
}

export function AddRule({ fields, view, change }: Props): VNode | null {
  const rule = newRule(fields);
  if (!rule) return null;
  return <Button onClick={() => change({ rules: [...view.rules, rule] })}>Add a filter</Button>;
}

export function FilterBuilder({ fields, view, change }: Props): VNode | null {
  const { rules, matchesAny } = view;
  if (rules.length === 0) return null;
  return (
    <div class="card stack tight">
      {rules.map((rule, index) => (
        <fieldset key={index} class="rule unlabelled" aria-label={`Filter ${index + 1}`}>
          <RuleControls
            rule={rule}
            fields={fields}
            onChange={(changed) => change({ rules: rules.with(index, changed) })}
          />
          <Button look="quiet" onClick={() => change({ rules: rules.toSpliced(index, 1) })}>
            Remove
          </Button>
        </fieldset>
      ))}
      {rules.length > 1 && (
        <JoinChips matchesAny={matchesAny} onChange={(any) => change({ matchesAny: any })} />
      )}
    </div>
  );
}

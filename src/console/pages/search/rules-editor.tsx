import type { VNode } from "preact";
import { Button } from "../../ui/button.tsx";
import { Chips, toggled } from "../../ui/chips.tsx";
import { TextArea, TextField } from "../../ui/fields.tsx";
import { JoinChips, newRule, RuleControls } from "./filter-builder.tsx";
import type { Group, Part, Setting } from "./filter-draft.ts";
import { termInWords } from "./filter-words.ts";

interface Props<Edited extends Part> {
  part: Edited;
  setting: Setting;
  onChange(part: Edited): void;
}

function OneOf({ part, setting, onChange }: Props<Part & { kind: "oneOf" }>): VNode {
  const { term } = part;
  const field = setting.fields.find(({ name }) => name === term.field);
  const label = `${field?.label} is ${term.op === "in" ? "one" : "none"} of`;
  const change = (value: string[]): void => onChange({ ...part, term: { ...term, value } });
  const offered = field?.choices;
  if (!offered) {
    return (
      <TextArea
        name="values"
        label={label}
        help="One a line."
        value={term.value.join("\n")}
        onChange={(text) => change(text.split("\n"))}
      />
    );
  }
  const noLongerOffered = term.value.filter((value) => !offered.some(([each]) => each === value));
  return (
    <div class="stack tight">
      <strong>{label}</strong>
      <Chips
        label={label}
        options={[...offered, ...noLongerOffered.map((value) => [value, value] as const)]}
        chosen={term.value}
        onPress={(value) => change(toggled(term.value, value))}
      />
    </div>
  );
}

function PartEditor({ part, setting, onChange }: Props<Part>): VNode {
  switch (part.kind) {
    case "group":
      return <RulesEditor {...{ part, setting, onChange }} isInner />;
    case "not":
      return (
        <div class="stack tight">
          <strong>Leave out those for whom this holds</strong>
          <PartEditor
            part={part.part}
            setting={setting}
            onChange={(inner) => onChange({ ...part, part: inner })}
          />
        </div>
      );
    case "rule":
      return (
        <div class="rule unlabelled">
          <RuleControls
            rule={part.rule}
            fields={setting.fields}
            onChange={(rule) => onChange({ ...part, rule })}
          />
        </div>
      );
    case "oneOf":
      return <OneOf {...{ part, setting, onChange }} />;
    case "search":
      return (
        <TextField
          name="words"
          label="Mentions these words"
          value={part.search.text}
          onChange={(text) => onChange({ ...part, search: { ...part.search, text } })}
        />
      );
    case "kept":
      return <p>{termInWords(part.term, setting)}</p>;
  }
}

export function RulesEditor(props: Props<Group> & { isInner?: boolean }): VNode {
  const { part: group, setting, onChange, isInner } = props;
  const { parts } = group;
  const change = (changed: Part[]): void => onChange({ ...group, parts: changed });
  // An inner group with no rule would match everyone, so it goes as a whole.
  const mayRemove = !isInner || parts.length > 1;
  const rule = newRule(setting.fields);
  return (
    <div class={isInner ? "card stack tight" : "stack tight"}>
      {parts.length === 0 && (
        <p class="muted">With no rule, this matches {group.matchesAny ? "nobody" : "everyone"}.</p>
      )}
      {parts.map((part, index) => (
        <fieldset key={index} class="saved-rule" aria-label={`Rule ${index + 1}`}>
          <PartEditor
            part={part}
            setting={setting}
            onChange={(changed) => change(parts.with(index, changed))}
          />
          {mayRemove && (
            <Button look="quiet" onClick={() => change(parts.toSpliced(index, 1))}>
              Remove
            </Button>
          )}
        </fieldset>
      ))}
      <div class="row">
        {rule && (
          <Button small onClick={() => change([...parts, { kind: "rule", rule }])}>
            Add a rule
          </Button>
        )}
        {parts.length > 1 && (
          <JoinChips
            matchesAny={group.matchesAny}
            onChange={(matchesAny) => onChange({ ...group, matchesAny })}
          />
        )}
      </div>
    </div>
  );
}

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { choiceNamed, labelOf, optionsOf } from "../../../shared/choices.ts";
import { CheckList } from "../../ui/check-list.tsx";
import { type Option, Select, TextArea, TextField } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import type { Question } from "../../ui/questions/model.ts";
import { linesOf } from "../shared/form-input.ts";

type Condition = NonNullable<Question["askIf"]>;

const TESTS: Option[] = [
  ["answered", "Is given"],
  ["oneOf", "Is one of"],
  ["noneOf", "Is none of"],
];
const NUMBER_TESTS: Option[] = [
  ["below", "Is below"],
  ["atLeast", "Is at least"],
];

export const takesNumber = (type: Question["type"]): boolean =>
  ["integer", "number"].includes(type);
export const takesYesOrNo = (type: Question["type"]): boolean =>
  ["boolean", "consent"].includes(type);

export function readCondition(
  typed: Typed,
  name: string,
  questions: Question[],
): Condition | undefined {
  const subject = questions.find(({ key }) => key === typed.text(`${name}.question`));
  if (!subject) return undefined;
  const condition = { question: subject.key, is: typed.text(`${name}.is`) as Condition["is"] };
  if (condition.is === "answered") return condition;
  if (condition.is === "below" || condition.is === "atLeast") {
    return { ...condition, value: typed.number(`${name}.value`) ?? undefined };
  }
  const listed = typed
    .all(`${name}.value`)
    .flatMap(linesOf)
    .map((text) => choiceNamed(subject, text, String) ?? text);
  if (takesYesOrNo(subject.type))
    return { ...condition, value: listed.map((one) => one === "true") };
  return { ...condition, value: takesNumber(subject.type) ? listed.map(Number) : listed };
}

function Values(props: {
  name: string;
  subject: Question;
  is: string;
  value: string[];
}): VNode | null {
  const { name, subject, is, value } = props;
  if (is === "answered") return null;
  if (is === "below" || is === "atLeast") {
    return <TextField name={name} label="This number" type="number" value={value[0]} />;
  }
  const list = { name, label: "These answers", value };
  if (takesYesOrNo(subject.type))
    return (
      <CheckList
        {...list}
        options={[
          ["true", "Yes"],
          ["false", "No"],
        ]}
      />
    );
  if (subject.choices && !subject.allowOther) {
    return (
      <CheckList
        {...list}
        options={optionsOf(subject).map((option) => [option.value, option.label])}
      />
    );
  }
  const lines = value.map((one) => labelOf(subject, one)).join("\n");
  return <TextArea {...list} help="One on each line." value={lines} />;
}

interface Props {
  name: string;
  questions: Question[];
  value: Condition | undefined;
}

export function ConditionFields({ name, questions, value }: Props): VNode {
  const [key, setKey] = useState(value?.question ?? "");
  const [is, setIs] = useState<string>(value?.is ?? "answered");
  const subject = questions.find((question) => question.key === key);
  const known = key === value?.question ? [value.value ?? []].flat().map(String) : [];

  function choose(next: string): void {
    setKey(next);
    setIs("answered");
  }

  return (
    <div class="editor-fields">
      <Select
        name={`${name}.question`}
        label="Depends on"
        options={[["", "Nothing"], ...questions.map((one): Option => [one.key, one.label])]}
        value={key}
        onChange={choose}
      />
      {subject && (
        <>
          <Select
            name={`${name}.is`}
            label="Only if that answer"
            options={takesNumber(subject.type) ? [...TESTS, ...NUMBER_TESTS] : TESTS}
            value={is}
            onChange={setIs}
          />
          <Values key={key} name={`${name}.value`} subject={subject} is={is} value={known} />
        </>
      )}
    </div>
  );
}

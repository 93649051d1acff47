import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { optionsOf } from "../../../shared/choices.ts";
import { CheckList } from "../../ui/check-list.tsx";
import { Checkbox, Select, TextArea, TextField } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import type { Question } from "../../ui/questions/model.ts";
import { WordingList } from "../../ui/wording-list.tsx";
import { UsedBy } from "../uses/uses.tsx";
import { readChoices } from "./choices.ts";
import { ConditionFields, readCondition } from "./condition.tsx";
import { RuleFields, readRules } from "./question-rules.tsx";

export const TYPES: Readonly<Record<Question["type"], string>> = {
  text: "Short text",
  longText: "Long text",
  choice: "One choice",
  choices: "Several choices",
  boolean: "Yes or no",
  consent: "A box to agree",
  integer: "Whole number",
  number: "Any number",
  date: "Date",
  email: "Email address",
  phone: "Phone number",
  url: "Web address",
  school: "School",
  country: "Country",
};

const WRITERS = [
  ["applicant", "The applicant"],
  ["staff", "Organisers"],
] as const;
const READERS = [
  ...WRITERS,
  ["reviewer", "Reviewers"],
  ["door", "Volunteers at the door"],
  ["sponsor", "Sponsors, with the applicant's consent"],
] as const;

export const NEW_QUESTION: Question = {
  key: "",
  label: "",
  type: "text",
  read: ["applicant", "staff", "reviewer"],
  write: ["applicant", "staff"],
};

function Part(props: { title: string; children: ComponentChildren }): VNode {
  return (
    <details class="editor-part">
      <summary>{props.title}</summary>
      {props.children}
    </details>
  );
}

interface Props {
  question: Question;
  /** The key of its form. */
  form: string;
  others: Question[];
  onSave(question: Question): Promise<void>;
  onClose(): void;
}

export function QuestionDialog({ question, form, others, onSave, onClose }: Props): VNode {
  const [type, setType] = useState(question.type);
  const hasChoices = type === "choice" || type === "choices";
  const isNew = question.key === "";

  function save(typed: Typed): Promise<void> {
    const { text, checked, all } = typed;
    return onSave({
      key: question.key || text("key").trim(),
      label: text("label").trim(),
      help: text("help") || undefined,
      section: text("section").trim() || undefined,
      type,
      choices: undefined,
      choiceLabels: undefined,
      ...(hasChoices && readChoices(typed, question)),
      allowOther: checked("allowOther"),
      stage: text("stage") as Question["stage"],
      askIf: readCondition(typed, "askIf", others),
      save: readRules(typed, "save"),
      submit: readRules(typed, "submit"),
      read: all("read") as Question["read"],
      write: all("write") as Question["write"],
      identifying: checked("identifying"),
      editableAfterSubmit: checked("editableAfterSubmit"),
    });
  }

  return (
    <FormDialog
      title={isNew ? "New question" : "Edit question"}
      wide
      onSubmit={save}
      onClose={onClose}
    >
      {!isNew && <UsedBy thing={{ kind: "question", key: question.key, form }} />}
      <TextField name="label" label="Question" value={question.label} />
      <div class="editor-fields">
        <Select
          name="type"
          label="Kind of answer"
          options={Object.entries(TYPES)}
          value={type}
          onChange={(next) => setType(next as Question["type"])}
        />
        <TextField name="section" label="Under the heading" value={question.section} />
        <Select
          name="stage"
          label="Asked"
          options={[
            ["application", "In the application"],
            ["rsvp", "With the RSVP"],
          ]}
          value={question.stage}
        />
      </div>
      {hasChoices && (
        <>
          <WordingList
            name="choices"
            label="Choices"
            help="Whoever chose one keeps it when you reword it."
            items={optionsOf(question)}
          />
          <Checkbox name="allowOther" label="Take other answers too" value={question.allowOther} />
        </>
      )}
      <TextArea name="help" label="Help text" rows={2} value={question.help} />
      <Checkbox name="submit.required" label="Required" value={question.submit?.required} />
      <Part title="When it is asked">
        <ConditionFields name="askIf" questions={others} value={question.askIf} />
      </Part>
      <Part title="Limits on submitting">
        <RuleFields name="submit" type={type} value={question.submit} />
      </Part>
      <Part title="Limits that hold for drafts too">
        <RuleFields name="save" type={type} value={question.save} />
      </Part>
      <Part title="Who sees and changes it">
        <div class="editor-fields">
          <CheckList name="read" label="Seen by" options={READERS} value={question.read} />
          <CheckList name="write" label="Changed by" options={WRITERS} value={question.write} />
          <Checkbox
            name="identifying"
            label="Hide it in blind review"
            value={question.identifying}
          />
          <Checkbox
            name="editableAfterSubmit"
            label="It can be changed after submitting"
            value={question.editableAfterSubmit}
          />
        </div>
      </Part>
      <Part title="Its name in exports and the API">
        <TextField
          name="key"
          label="Key"
          disabled={!isNew}
          value={question.key}
          help="Answers are stored under it, so it never changes. Empty makes one from the question."
        />
      </Part>
    </FormDialog>
  );
}

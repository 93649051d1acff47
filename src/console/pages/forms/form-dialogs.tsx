import type { VNode } from "preact";
import type { Schemas } from "../../data/api.ts";
import { Checkbox, type Option, Select, TextArea, TextField } from "../../ui/fields.tsx";
import type { Typed } from "../../ui/form.tsx";
import { FormDialog } from "../../ui/form-dialog.tsx";
import { slugOf } from "../shared/form-input.ts";
import { UsedBy } from "../uses/uses.tsx";
import { ConditionFields, readCondition } from "./condition.tsx";

type Form = Schemas.Form;
type Category = Schemas.RubricCategory;

interface Props<Value> {
  form: Form;
  onSave(value: Value): Promise<void>;
  onClose(): void;
}

const FILE_NEEDS: Option[] = [
  ["none", "Not asked for"],
  ["optional", "Optional"],
  ["required", "Required"],
];

export function OptionsDialog({ form, onSave, onClose }: Props<Partial<Form>>): VNode {
  const save = ({ text, number, checked }: Typed): Promise<void> =>
    onSave({
      name: text("name"),
      kind: slugOf(text("kind")),
      files: { resume: text("files.resume"), waiver: text("files.waiver") } as Form["files"],
      adultAge: number("adultAge"),
      guardianOptional: checked("guardianOptional"),
      lockOnSubmit: checked("lockOnSubmit"),
      staffOnly: checked("staffOnly"),
      withoutSignIn: checked("withoutSignIn"),
    });
  return (
    <FormDialog title="Form options" onSubmit={save} onClose={onClose}>
      <TextField name="name" label="Name" value={form.name} />
      <TextField
        name="kind"
        label="Who it is for"
        help="Such as hacker, mentor or guest."
        value={form.kind}
      />
      <Select name="files.resume" label="Resume" options={FILE_NEEDS} value={form.files?.resume} />
      <Select name="files.waiver" label="Waiver" options={FILE_NEEDS} value={form.files?.waiver} />
      <TextField
        name="adultAge"
        label="Age of an adult"
        type="number"
        help="Anyone younger on the opening day must name a guardian. Empty turns this off."
        value={String(form.adultAge ?? "")}
      />
      <Checkbox
        name="guardianOptional"
        label="Let minors submit without a guardian"
        value={form.guardianOptional}
      />
      <Checkbox name="lockOnSubmit" label="Lock answers once submitted" value={form.lockOnSubmit} />
      <Checkbox
        name="staffOnly"
        label="Only staff register people through it"
        value={form.staffOnly}
      />
      <Checkbox
        name="withoutSignIn"
        label="Your own site may submit it with an email address alone"
        value={form.withoutSignIn}
      />
    </FormDialog>
  );
}

export const NEW_CATEGORY: Category = { key: "", label: "", max: 5, weight: 1 };

export function CategoryDialog(props: Props<Category> & { category: Category }): VNode {
  const { form, category, onSave, onClose } = props;
  const save = (typed: Typed): Promise<void> =>
    onSave({
      key: category.key,
      label: typed.text("label").trim(),
      help: typed.text("help") || undefined,
      max: typed.number("max") ?? 0,
      weight: typed.number("weight") ?? undefined,
      markIf: readCondition(typed, "markIf", form.questions),
    });
  return (
    <FormDialog
      title={category.key ? "Edit category" : "New category"}
      onSubmit={save}
      onClose={onClose}
    >
      {category.key && <UsedBy thing={{ kind: "category", key: category.key, form: form.key }} />}
      <TextField name="label" label="What reviewers mark" value={category.label} />
      <TextArea name="help" label="Guidance" rows={3} value={category.help} />
      <TextField name="max" label="Highest mark" type="number" value={String(category.max)} />
      <TextField name="weight" label="Weight" type="number" value={String(category.weight)} />
      <ConditionFields name="markIf" questions={form.questions} value={category.markIf} />
    </FormDialog>
  );
}

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Input } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { counted, formatNumber } from "../../data/format.ts";
import { useLoad } from "../../data/use-load.ts";
import { confirm } from "../../ui/confirm.tsx";
import { Checkbox, type Option, Select, TextArea } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { InstantField, instantIn } from "../../ui/instant-field.tsx";
import { type Answers, withChanges } from "../../ui/questions/model.ts";
import { Questions } from "../../ui/questions/questions.tsx";
import { toast } from "../../ui/toast.tsx";
import type { Selection } from "../search/view.ts";
import { DEADLINES } from "../shared/field-labels.ts";

type Edit = Input<"bulkEditRegistrations">["body"]["set"];

const FACTS: Option[] = [
  ["staffNotes", "Staff notes"],
  ...DEADLINES,
  ["emailConfirmed", "Email confirmed"],
];

export function BulkEdit({ selection, onDone }: { selection: Selection; onDone(): void }): VNode {
  const { at, event } = useEvent();
  const forms = useLoad(() => api.listForms(at), []);
  const [field, setField] = useState("staffNotes");
  const [answers, setAnswers] = useState<Answers>({});
  const questions = (forms.value?.items ?? [])
    .flatMap((form) => form.questions)
    .filter(({ write }) => write?.includes("staff"))
    .filter(({ key }, index, all) => all.findIndex((other) => other.key === key) === index);
  const question = questions.find(({ key }) => `answers.${key}` === field);

  function editIn({ text, checked }: Typed): Edit {
    if (question) return { answers: { [question.key]: answers[question.key] ?? null } };
    if (field === "staffNotes") return { staffNotes: text(field) };
    if (field === "emailConfirmed") return { emailConfirmed: checked(field) };
    return { personalDeadlines: { [field]: instantIn(text(field), event.timeZone) } };
  }

  async function edit(typed: Typed): Promise<void> {
    const request = { ...at, body: { ...selection, set: editIn(typed) } };
    const { matched, changed, kept } = await api.bulkEditRegistrations({
      ...request,
      query: { dryRun: true },
    });
    const asWanted = matched - changed - kept;
    const same = asWanted > 0 ? `${formatNumber(asWanted)} need no change. ` : "";
    const own =
      kept > 0
        ? `${formatNumber(kept)} stay as they are, since only its giver can change a No or a guardian's consent. `
        : "";
    const isSure = await confirm({
      title: `Change ${counted(changed, "registration")}?`,
      detail: `${same}${own}What is replaced stays in each one's history.`,
      action: "Change",
    });
    if (!isSure) return;
    toast(
      `Changed ${counted((await api.bulkEditRegistrations(request)).changed, "registration")}.`,
    );
    onDone();
  }

  function control(): VNode {
    if (question) {
      return (
        <Questions
          questions={[{ ...question, section: undefined, askIf: undefined }]}
          answers={answers}
          onChange={(changes) => setAnswers(withChanges(answers, changes))}
        />
      );
    }
    if (field === "staffNotes") return <TextArea name={field} label="New notes" />;
    if (field === "emailConfirmed") return <Checkbox name={field} label="Is confirmed" />;
    return <InstantField key={field} name={field} label="New time" />;
  }

  return (
    <Form submit="Continue" onSubmit={edit}>
      <Select
        name="field"
        label="What to change"
        help="Leave the new value empty to clear it."
        options={[
          ...FACTS,
          ...questions.map(({ key, label }): Option => [`answers.${key}`, label]),
        ]}
        value={field}
        onChange={setField}
      />
      {control()}
    </Form>
  );
}

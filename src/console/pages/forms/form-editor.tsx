import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { useLoad } from "../../data/use-load.ts";
import { useParam } from "../../shell/frame.tsx";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Badge, Card, Empty, PageHeader } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import {
  type Answers,
  isRequired,
  type Question,
  sectionsOf,
  withChanges,
} from "../../ui/questions/model.ts";
import { Questions } from "../../ui/questions/questions.tsx";
import { RowAction, TwoLines } from "../../ui/row-actions.tsx";
import { atControls } from "../shared/form-input.ts";
import { CategoryDialog, NEW_CATEGORY, OptionsDialog } from "./form-dialogs.tsx";
import { NEW_QUESTION, QuestionDialog, TYPES } from "./question-dialog.tsx";

type Form = Schemas.Form;
type ListName = "questions" | "rubric";
type Item = Question | Schemas.RubricCategory;
type Opened = { list: ListName; item: Item } | "options" | "preview";

function Preview({ form, onClose }: { form: Form; onClose(): void }): VNode {
  const [answers, setAnswers] = useState<Answers>({});
  return (
    <Dialog title="Preview" wide onClose={onClose}>
      <Questions
        questions={form.questions.filter(({ write }) => write?.includes("applicant"))}
        answers={answers}
        onChange={(changes) => setAnswers(withChanges(answers, changes))}
      />
    </Dialog>
  );
}

function Editor({ form, show }: { form: Form; show(form: Form): void }): VNode {
  const which = { ...useEvent().at, form: form.key };
  const [opened, setOpened] = useState<Opened>();
  const close = (): void => setOpened(undefined);
  const lastChange = useRef<Promise<unknown>>(Promise.resolve());

  /** Changes go one at a time, each made to the latest copy, so that none undoes another. */
  function change(edit: (latest: Form) => Partial<Form>): Promise<void> {
    const done = lastChange.current.then(async () => {
      const latest = await api.getForm(which);
      show(await api.saveForm({ ...which, body: { ...latest, ...edit(latest) } }));
    });
    lastChange.current = done.catch(() => undefined);
    return done;
  }

  const changeList = (list: ListName, edit: (items: Item[]) => Item[]): Promise<void> =>
    change((latest) => ({ [list]: edit(latest[list] ?? []) }));

  function put(list: ListName, before: Item, after: Item): Promise<void> {
    let index = 0;
    return changeList(list, (items) => {
      const found = items.findIndex(({ key }) => key === before.key);
      index = found < 0 ? items.length : found;
      return items.toSpliced(index, 1, after);
    }).catch((error: unknown) => atControls(`${list}.${index}.`)(error));
  }

  function swap(list: ListName, keys: string[]): Promise<void> {
    return changeList(list, (items) => {
      const pair = items.filter(({ key }) => keys.includes(key));
      return items.map((item) =>
        pair.includes(item) ? (pair.find((other) => other !== item) ?? item) : item,
      );
    });
  }

  async function remove(list: ListName, { key, label }: Item): Promise<void> {
    const detail =
      list === "questions"
        ? "This question is no longer asked or shown. Answers already given stay stored."
        : "This category no longer counts towards anyone's score.";
    if (!(await confirm({ title: `Remove “${label}”?`, detail, action: "Remove", danger: true })))
      return;
    await changeList(list, (items) => items.filter((item) => item.key !== key));
  }

  function rows<One extends Item>(
    list: ListName,
    items: One[],
    about: (item: One) => ComponentChildren,
  ): VNode {
    const mover = (item: One, other: One | undefined, way: string, arrow: string): VNode => (
      <Button
        small
        label={`Move ${item.label} ${way}`}
        disabled={!other}
        onClick={() => other && swap(list, [item.key, other.key])}
      >
        {arrow}
      </Button>
    );
    return (
      <ol class="editor-list">
        {items.map((item, index) => (
          <li key={item.key} class="heading">
            <TwoLines main={item.label}>{about(item)}</TwoLines>
            <div class="row-actions">
              {mover(item, items[index - 1], "up", "↑")}
              {mover(item, items[index + 1], "down", "↓")}
              <RowAction on={item.label} onClick={() => setOpened({ list, item })}>
                Edit
              </RowAction>
              <RowAction on={item.label} onClick={() => remove(list, item)}>
                Remove
              </RowAction>
            </div>
          </li>
        ))}
      </ol>
    );
  }

  const edited = typeof opened === "object" ? opened.item : undefined;
  return (
    <>
      <PageHeader
        title={form.name}
        actions={
          <>
            <Button onClick={() => setOpened("preview")}>Preview</Button>
            <Button onClick={() => setOpened("options")}>Options</Button>
            <Button
              look="primary"
              onClick={() => setOpened({ list: "questions", item: NEW_QUESTION })}
            >
              Add a question
            </Button>
          </>
        }
      >
        Each change is saved at once, and applicants see it.
      </PageHeader>
      {form.questions.length === 0 && <Empty title="No questions yet" />}
      {sectionsOf(form.questions).map(({ title = "Questions", questions }) => (
        <Card key={title} title={title}>
          {rows("questions", questions, (question) => (
            <span class="row">
              {TYPES[question.type]}
              {isRequired(question) && <Badge tone="accent">Required</Badge>}
              {question.askIf && <Badge>Conditional</Badge>}
              {question.stage === "rsvp" && <Badge>With the RSVP</Badge>}
            </span>
          ))}
        </Card>
      ))}
      <Card
        title="Rubric"
        actions={
          <Button small onClick={() => setOpened({ list: "rubric", item: NEW_CATEGORY })}>
            Add a category
          </Button>
        }
      >
        {form.rubric?.length ? (
          rows(
            "rubric",
            form.rubric,
            ({ max, weight }) => `Marked 0 to ${max}, with weight ${weight}`,
          )
        ) : (
          <Empty title="Reviewers have nothing to mark yet" />
        )}
      </Card>
      {opened === "preview" && <Preview form={form} onClose={close} />}
      {opened === "options" && (
        <OptionsDialog form={form} onSave={(options) => change(() => options)} onClose={close} />
      )}
      {edited && "type" in edited && (
        <QuestionDialog
          question={edited}
          others={form.questions.filter(({ key }) => key !== edited.key)}
          onSave={(after) => put("questions", edited, after)}
          onClose={close}
        />
      )}
      {edited && "max" in edited && (
        <CategoryDialog
          form={form}
          category={edited}
          onSave={(after) => put("rubric", edited, after)}
          onClose={close}
        />
      )}
    </>
  );
}

export default function FormEditor(): VNode {
  const { at } = useEvent();
  const key = useParam("form");
  const loaded = useLoad(() => api.getForm({ ...at, form: key }), [key]);
  return <Loaded of={loaded}>{(form) => <Editor form={form} show={loaded.set} />}</Loaded>;
}

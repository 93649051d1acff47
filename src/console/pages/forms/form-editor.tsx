import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { useLoad } from "../../data/use-load.ts";
import { useParam } from "../../shell/frame.tsx";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Badge, Card, Empty, PageHeader } from "../../ui/display.tsx";
import { Loaded } from "../../ui/loaded.tsx";
import { type Answers, isRequired, sectionsOf, withChanges } from "../../ui/questions/model.ts";
import { Questions } from "../../ui/questions/questions.tsx";
import { RowAction, TwoLines } from "../../ui/row-actions.tsx";
import { CategoryDialog, NEW_CATEGORY, OptionsDialog } from "./form-dialogs.tsx";
import { NEW_QUESTION, QuestionDialog, TYPES } from "./question-dialog.tsx";
import { type Item, type ListName, useFormChanges } from "./use-form-changes.tsx";

type Form = Schemas.Form;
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
  const [opened, setOpened] = useState<Opened>();
  const close = (): void => setOpened(undefined);
  const { setOptions, put, swap, remove, restore } = useFormChanges(form, show);
  const removed = (["questions", "rubric"] as const).flatMap((list) =>
    (form.removed?.[list] ?? []).map((item) => ({ list, item })),
  );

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
        Applicants see each change once it is saved. If it affects anyone, you are asked first.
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
      {removed.length > 0 && (
        <Card title="Removed">
          <ul class="editor-list">
            {removed.map(({ list, item }) => (
              <li key={`${list}.${item.key}`} class="heading">
                <TwoLines main={item.label}>
                  {list === "questions" ? "Its answers are kept." : "Its marks are kept."}
                </TwoLines>
                <RowAction on={item.label} onClick={() => restore(list, item)}>
                  Put back
                </RowAction>
              </li>
            ))}
          </ul>
        </Card>
      )}
      {opened === "preview" && <Preview form={form} onClose={close} />}
      {opened === "options" && <OptionsDialog form={form} onSave={setOptions} onClose={close} />}
      {edited && "type" in edited && (
        <QuestionDialog
          question={edited}
          form={form.key}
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

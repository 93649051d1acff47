import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, pathOf } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { inWords } from "../../data/format.ts";
import { Button } from "../../ui/button.tsx";
import { Card } from "../../ui/display.tsx";
import { DownloadLink } from "../../ui/download-link.tsx";
import { Form } from "../../ui/form.tsx";
import { AnswerList } from "../../ui/questions/answer-list.tsx";
import { withChanges } from "../../ui/questions/model.ts";
import { Questions } from "../../ui/questions/questions.tsx";
import { type Editing, saveAnswers } from "../../ui/questions/save-answers.ts";
import { toast } from "../../ui/toast.tsx";
import { questionsOf, type RecordProps } from "./record.ts";

export function AnswersCard(props: RecordProps): VNode {
  const { registration, form, reload } = props;
  const { at, may } = useEvent();
  const [editing, setEditing] = useState<Editing>();

  async function save(edited: Editing): Promise<void> {
    const target = { ...at, registration: registration.id };
    await saveAnswers({
      ...edited,
      questions: form?.questions ?? [],
      read: () => api.getRegistration(target),
      write: (body) => api.updateRegistration({ ...target, body }),
    });
    await reload();
    setEditing(undefined);
    toast("Saved the answers.");
  }

  if (editing && form) {
    const cancel = <Button onClick={() => setEditing(undefined)}>Cancel</Button>;
    return (
      <Card title="Answers">
        <Form submit="Save answers" onSubmit={() => save(editing)} actions={cancel}>
          <Questions
            questions={form.questions}
            answers={withChanges(editing.seen.answers, editing.changes)}
            isLocked={({ write }) => !write?.includes("staff")}
            onChange={(changed) =>
              setEditing((now = editing) => ({ ...now, changes: { ...now.changes, ...changed } }))
            }
          />
        </Form>
      </Card>
    );
  }
  const edit = form &&
    may("registrations:write") &&
    !registration.deletedAt &&
    !registration.erasedAt && (
      <Button
        small
        label="Edit answers"
        onClick={() => setEditing({ seen: registration, changes: {} })}
      >
        Edit
      </Button>
    );
  return (
    <Card title="Answers" actions={edit}>
      <AnswerList
        questions={questionsOf(props)}
        answers={registration.answers}
        entered={registration.enteredConsents}
      />
    </Card>
  );
}

export function FilesCard({ registration }: RecordProps): VNode {
  const { at } = useEvent();
  const files = Object.entries(registration.files);
  return (
    <Card title="Files">
      {files.length === 0 && <p class="muted">Nothing has been uploaded.</p>}
      {files.map(([document, { name }]) => (
        <p key={document}>
          {inWords(document)}:{" "}
          <DownloadLink
            href={pathOf("downloadRegistrationFile", {
              ...at,
              registration: registration.id,
              document,
            })}
          >
            {name}
          </DownloadLink>
        </p>
      ))}
    </Card>
  );
}

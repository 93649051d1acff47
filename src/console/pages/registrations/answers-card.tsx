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
import { type AnswerChanges, withChanges } from "../../ui/questions/model.ts";
import { Questions } from "../../ui/questions/questions.tsx";
import { toast } from "../../ui/toast.tsx";
import { questionsOf, type RecordProps } from "./record.ts";

export function AnswersCard(props: RecordProps): VNode {
  const { registration, form, reload } = props;
  const { at, may } = useEvent();
  const [changes, setChanges] = useState<AnswerChanges>();

  async function save(): Promise<void> {
    await api.updateRegistration({
      ...at,
      registration: registration.id,
      body: { answers: changes },
    });
    await reload();
    setChanges(undefined);
    toast("Saved the answers.");
  }

  if (changes && form) {
    const cancel = <Button onClick={() => setChanges(undefined)}>Cancel</Button>;
    return (
      <Card title="Answers">
        <Form submit="Save answers" onSubmit={save} actions={cancel}>
          <Questions
            questions={form.questions}
            answers={withChanges(registration.answers, changes)}
            isLocked={({ write }) => !write?.includes("staff")}
            onChange={(changed) => setChanges((earlier) => ({ ...earlier, ...changed }))}
          />
        </Form>
      </Card>
    );
  }
  const edit = form && may("registrations:write") && !registration.deletedAt && (
    <Button small label="Edit answers" onClick={() => setChanges({})}>
      Edit
    </Button>
  );
  return (
    <Card title="Answers" actions={edit}>
      <AnswerList questions={questionsOf(props)} answers={registration.answers} />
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

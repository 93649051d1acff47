import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { isAsked } from "../../../shared/conditions.ts";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { Button } from "../../ui/button.tsx";
import { Card } from "../../ui/display.tsx";
import { Form } from "../../ui/form.tsx";
import { AnswerList } from "../../ui/questions/answer-list.tsx";
import { type AnswerChanges, withChanges } from "../../ui/questions/model.ts";
import { Questions } from "../../ui/questions/questions.tsx";
import { toast } from "../../ui/toast.tsx";
import { Documents } from "../files/documents.tsx";
import { ownQuestions } from "../shared/own-status.ts";
import { Withdrawal } from "./withdrawal.tsx";

interface Props {
  form: Schemas.Form;
  registration: Schemas.Registration;
  isOpen: boolean;
  reload(): Promise<void>;
}

/** Saved by a button, not as it is typed: a guardian's new address, say, is mailed at once. */
function Answers({ form, registration, isOpen, reload }: Props): VNode {
  const { at } = useEvent();
  const [changes, setChanges] = useState<AnswerChanges>();
  const questions = ownQuestions(form, "application", registration.minor);
  const editable = questions.filter(
    ({ editableAfterSubmit }) => editableAfterSubmit || (isOpen && !form.lockOnSubmit),
  );

  async function save(): Promise<void> {
    await api.saveOwnRegistration({ ...at, body: { form: form.key, answers: changes } });
    await reload();
    setChanges(undefined);
    toast("Your changes are saved.");
  }

  if (!changes) {
    const edit = editable.length > 0 && (
      <Button small onClick={() => setChanges({})}>
        Change answers
      </Button>
    );
    return (
      <Card title="Your answers" actions={edit}>
        <AnswerList questions={form.questions} answers={registration.answers} />
      </Card>
    );
  }
  const answers = withChanges(registration.answers, changes);
  const cancel = <Button onClick={() => setChanges(undefined)}>Cancel</Button>;
  return (
    <Card title={editable.length < questions.length ? "What you can still change" : "Your answers"}>
      <Form submit="Save changes" onSubmit={save} actions={cancel}>
        <Questions
          questions={editable
            .filter((question) => isAsked(question, questions, answers))
            .map((question) => ({ ...question, askIf: undefined }))}
          answers={answers}
          onChange={(changed) => setChanges((before) => ({ ...before, ...changed }))}
        />
      </Form>
    </Card>
  );
}

export function Submitted(props: Props): VNode {
  const { form, registration, isOpen, reload } = props;
  return (
    <>
      <Answers {...props} />
      <Documents
        form={form}
        files={registration.files}
        onChange={reload}
        isResumeLocked={!isOpen || form.lockOnSubmit}
      />
      <Withdrawal {...props} />
    </>
  );
}

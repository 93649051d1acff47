import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { isAsked } from "../../../shared/conditions.ts";
import { isAlwaysEditable, isOptionalConsent } from "../../../shared/editing.ts";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { Button } from "../../ui/button.tsx";
import { Card } from "../../ui/display.tsx";
import { Form } from "../../ui/form.tsx";
import { AnswerList } from "../../ui/questions/answer-list.tsx";
import { withChanges } from "../../ui/questions/model.ts";
import { Questions } from "../../ui/questions/questions.tsx";
import { type Editing, saveAnswers } from "../../ui/questions/save-answers.ts";
import { toast } from "../../ui/toast.tsx";
import { Documents } from "../files/documents.tsx";
import { ownQuestions, readOwn } from "../shared/own-status.ts";
import { hasFormChanged } from "./form-change.ts";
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
  const [editing, setEditing] = useState<Editing>();
  const questions = [
    ...ownQuestions(form, "application", registration.minor),
    ...(registration.rsvp === "yes" ? ownQuestions(form, "rsvp") : []),
  ];
  const canTakeBack = (question: Schemas.Question): boolean =>
    isOptionalConsent(question) && registration.answers[question.key] === true;
  const editable = questions.filter(
    (question) =>
      isAlwaysEditable(question) || canTakeBack(question) || (isOpen && !form.lockOnSubmit),
  );

  async function save(edited: Editing): Promise<void> {
    if (await hasFormChanged(at, form)) {
      await reload();
      throw new Error("The organisers have changed the form. Look it over, then save.");
    }
    await saveAnswers({
      ...edited,
      questions,
      read: async () => (await readOwn(at, registration.kind)) ?? registration,
      write: (body) => api.saveOwnRegistration({ ...at, body: { ...body, form: form.key } }),
    });
    await reload();
    setEditing(undefined);
    toast("Your changes are saved.");
  }

  if (!editing) {
    const edit = editable.length > 0 && (
      <Button small onClick={() => setEditing({ seen: registration, changes: {} })}>
        Change answers
      </Button>
    );
    return (
      <Card title="Your answers" actions={edit}>
        <AnswerList
          questions={form.questions}
          answers={registration.answers}
          entered={registration.enteredConsents}
        />
      </Card>
    );
  }
  const answers = withChanges(editing.seen.answers, editing.changes);
  const cancel = <Button onClick={() => setEditing(undefined)}>Cancel</Button>;
  return (
    <Card title={editable.length < questions.length ? "What you can still change" : "Your answers"}>
      <Form submit="Save changes" onSubmit={() => save(editing)} actions={cancel}>
        <Questions
          questions={editable
            .filter((question) => isAsked(question, questions, answers))
            .map((question) => ({ ...question, askIf: undefined }))}
          answers={answers}
          onChange={(changed) =>
            setEditing((now = editing) => ({ ...now, changes: { ...now.changes, ...changed } }))
          }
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
        run={(work) => work().then(reload)}
        isResumeLocked={!isOpen || form.lockOnSubmit}
      />
      <Withdrawal {...props} />
    </>
  );
}

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { isAsked } from "../../../shared/conditions.ts";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Card } from "../../ui/display.tsx";
import { Form } from "../../ui/form.tsx";
import { AnswerList } from "../../ui/questions/answer-list.tsx";
import { type AnswerChanges, withChanges } from "../../ui/questions/model.ts";
import { Questions } from "../../ui/questions/questions.tsx";
import { toast } from "../../ui/toast.tsx";
import { Documents } from "../files/documents.tsx";
import { ownQuestions } from "../shared/own-status.ts";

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

function Withdrawal({ form, registration, isOpen, reload }: Props): VNode | null {
  const { at } = useEvent();

  async function withdraw(): Promise<void> {
    const agreed = await confirm({
      title: "Withdraw your application?",
      detail: `You give up any offer, seat and team. ${
        isOpen ? "You can apply again while applications are open." : "You cannot apply again."
      }`,
      action: "Withdraw",
      danger: true,
    });
    if (!agreed) return;
    await api.withdrawOwnRegistration({ ...at, body: { kind: registration.kind } });
    await reload();
  }

  async function applyAgain(): Promise<void> {
    await api.submitOwnRegistration({ ...at, body: { form: form.key } });
    await reload();
  }

  if (registration.status === "checkedIn") return null;
  if (registration.status === "withdrawn") {
    return isOpen ? (
      <Card title="Changed your mind?">
        <Form submit="Apply again" onSubmit={applyAgain} />
      </Card>
    ) : null;
  }
  return (
    <Card title="Can't make it?" actions={<Button onClick={withdraw}>Withdraw</Button>}>
      <p class="muted">Withdrawing frees your place for someone else.</p>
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

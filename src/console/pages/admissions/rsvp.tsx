import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Form } from "../../ui/form.tsx";
import { type AnswerChanges, withChanges } from "../../ui/questions/model.ts";
import { Questions } from "../../ui/questions/questions.tsx";
import { ownQuestions } from "../shared/own-status.ts";

interface Props {
  registration: Schemas.Registration;
  reload(): Promise<void>;
}

export function Decline({ registration: { kind }, reload }: Props): VNode {
  const { at } = useEvent();
  async function decline(): Promise<void> {
    const agreed = await confirm({
      title: "Give up your place?",
      detail: "It may go to someone else at once, and you may not get it back.",
      action: "Give it up",
      danger: true,
    });
    if (!agreed) return;
    await api.submitOwnRsvp({ ...at, body: { attending: false, kind } });
    await reload();
  }
  return <Button onClick={decline}>I can't come</Button>;
}

export function Rsvp({ form, ...props }: Props & { form: Schemas.Form | undefined }): VNode {
  const { at } = useEvent();
  const { registration, reload } = props;
  const [changes, setChanges] = useState<AnswerChanges>({});

  async function accept(): Promise<void> {
    const body = { attending: true, kind: registration.kind, answers: changes };
    await api.submitOwnRsvp({ ...at, body });
    await reload();
  }
  return (
    <Form
      submit="Yes, I'm coming"
      onSubmit={accept}
      actions={registration.status === "accepted" && <Decline {...props} />}
    >
      <Questions
        questions={ownQuestions(form, "rsvp")}
        answers={withChanges(registration.answers, changes)}
        onChange={(changed) => setChanges((before) => ({ ...before, ...changed }))}
      />
    </Form>
  );
}

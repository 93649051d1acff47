import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Card } from "../../ui/display.tsx";
import { Form } from "../../ui/form.tsx";

interface Props {
  form: Schemas.Form;
  registration: Schemas.Registration;
  isOpen: boolean;
  reload(): Promise<void>;
}

type Words = readonly [title: string, effect: string];

function wordsFor({ status }: Schemas.Registration): Words {
  if (status === "accepted" || status === "confirmed") {
    return ["Can't make it?", "Withdrawing frees your place for someone else."];
  }
  if (status === "submitted" || status === "waitlisted") {
    return ["Can't make it?", "If you withdraw, you will not be offered a place."];
  }
  return ["Withdraw your application", "You have no place to give up, so nothing needs doing."];
}

export function Withdrawal({ form, registration, isOpen, reload }: Props): VNode | null {
  const { at } = useEvent();
  const wasRejected = registration.releasedDecision === "rejected";

  function consequences(): string {
    if (wasRejected) return "You leave any team. The decision stands, so you cannot apply again.";
    const afterwards = isOpen
      ? "You can apply again while applications are open."
      : "You cannot apply again.";
    return `You give up any offer, seat and team. ${afterwards}`;
  }

  async function withdraw(): Promise<void> {
    const title = "Withdraw your application?";
    if (!(await confirm({ title, detail: consequences(), action: "Withdraw", danger: true })))
      return;
    await api.withdrawOwnRegistration({ ...at, body: { kind: registration.kind } });
    await reload();
  }

  async function applyAgain(): Promise<void> {
    await api.submitOwnRegistration({ ...at, body: { form: form.key } });
    await reload();
  }

  if (registration.status === "checkedIn") return null;
  if (registration.status === "withdrawn") {
    if (wasRejected) {
      return (
        <Card title="You have withdrawn">
          <p class="muted">We could not offer you a place, and that decision stands.</p>
        </Card>
      );
    }
    return isOpen ? (
      <Card title="Changed your mind?">
        <Form submit="Apply again" onSubmit={applyAgain} />
      </Card>
    ) : null;
  }
  const [title, effect] = wordsFor(registration);
  return (
    <Card title={title} actions={<Button onClick={withdraw}>Withdraw</Button>}>
      <p class="muted">{effect}</p>
    </Card>
  );
}

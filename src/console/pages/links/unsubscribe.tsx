import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api } from "../../data/api.ts";
import { Form } from "../../ui/form.tsx";
import { NarrowPage } from "../shared/narrow-page.tsx";

export function Unsubscribe({ token }: { token: string }): VNode {
  const [isOut, setOut] = useState(false);
  async function toggle(): Promise<void> {
    if (isOut) await api.resubscribe({ body: { token } });
    else await api.unsubscribe({ file: JSON.stringify({ token }) });
    setOut(!isOut);
  }
  return (
    <NarrowPage title={isOut ? "You are unsubscribed" : "Unsubscribe"}>
      <p role="status">
        {isOut ? "You will get no more" : "This stops the"} news and reminders from this event. Mail
        about your own account and application still comes.
      </p>
      <Form
        submit={isOut ? "Subscribe again" : "Unsubscribe"}
        look={isOut ? "plain" : "primary"}
        onSubmit={toggle}
      />
    </NarrowPage>
  );
}

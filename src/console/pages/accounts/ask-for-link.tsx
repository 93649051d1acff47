import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Form, type Typed } from "../../ui/form.tsx";
import { CheckMail } from "../shared/check-mail.tsx";
import { EmailField } from "../shared/credentials.tsx";

interface Props {
  request(input: { body: { email: string } }): Promise<void>;
}

export function AskForLink({ request }: Props): VNode {
  const [sentTo, setSentTo] = useState<string>();
  async function send({ text }: Typed): Promise<void> {
    setSentTo(undefined);
    await request({ body: { email: text("email") } });
    setSentTo(text("email"));
  }
  return (
    <Form submit="Send the link" onSubmit={send}>
      <EmailField />
      {sentTo && (
        <CheckMail to={sentTo}>If {sentTo} has an account, a link is on its way.</CheckMail>
      )}
    </Form>
  );
}

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useSession } from "../../shell/session.tsx";
import { Badge, Card } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { toast } from "../../ui/toast.tsx";
import { CheckMail } from "../shared/check-mail.tsx";
import { NewPasswordField, PasswordField } from "../shared/credentials.tsx";

export function Address({ me }: { me: Schemas.Me }): VNode {
  const [sentTo, setSentTo] = useState<string>();
  async function change({ text }: Typed, form: HTMLFormElement): Promise<void> {
    const email = text("email");
    await api.changeEmail({
      body: { email, currentPassword: text("currentPassword") || undefined },
    });
    setSentTo(email);
    form.reset();
  }
  return (
    <Card title="Email address">
      <p>
        {me.email} {me.emailVerifiedAt && <Badge tone="good">Confirmed</Badge>}
      </p>
      <Form submit="Change address" look="plain" onSubmit={change}>
        <div class="questions">
          <TextField name="email" label="New address" type="email" autoComplete="off" />
          {me.hasPassword && <PasswordField name="currentPassword" label="Your password" />}
        </div>
        {sentTo && (
          <CheckMail to={sentTo}>It changes once you use the link we sent to {sentTo}.</CheckMail>
        )}
      </Form>
    </Card>
  );
}

export function Password({ me, onChanged }: { me: Schemas.Me; onChanged(): unknown }): VNode {
  const { refresh } = useSession();
  async function change({ text }: Typed, form: HTMLFormElement): Promise<void> {
    const currentPassword = text("currentPassword") || undefined;
    await api.changePassword({ body: { currentPassword, password: text("password") } });
    form.reset();
    toast("Your password is set, and your other devices are signed out.");
    await Promise.all([refresh(), onChanged()]);
  }
  return (
    <Card title="Password">
      {!me.hasPassword && <p class="muted">This account has no password yet.</p>}
      <Form
        submit={me.hasPassword ? "Change password" : "Set password"}
        look="plain"
        onSubmit={change}
      >
        <div class="questions">
          {me.hasPassword && <PasswordField name="currentPassword" label="Current password" />}
          <NewPasswordField label="New password" />
        </div>
      </Form>
    </Card>
  );
}

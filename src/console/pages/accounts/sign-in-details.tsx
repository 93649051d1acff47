import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { useLoad } from "../../data/use-load.ts";
import { useSession } from "../../shell/session.tsx";
import { Button } from "../../ui/button.tsx";
import { Badge, Card, Notice } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { toast } from "../../ui/toast.tsx";
import { MailboxLink } from "../shared/check-mail.tsx";
import { NewPasswordField, PasswordField } from "../shared/credentials.tsx";

export function Address({ me }: { me: Schemas.Me }): VNode {
  const waiting = useLoad(() => api.getOwnEmailChange(), [me]);
  const pending = waiting.value?.pending;
  async function change({ text }: Typed, form: HTMLFormElement): Promise<void> {
    const email = text("email");
    await api.changeEmail({
      body: { email, currentPassword: text("currentPassword") || undefined },
    });
    form.reset();
    await waiting.reload();
  }
  async function cancel(): Promise<void> {
    await api.cancelOwnEmailChange();
    toast("The change is cancelled, and its link no longer works.");
    await waiting.reload();
  }
  return (
    <Card title="Email address">
      <p>
        {me.email} {me.emailVerifiedAt && <Badge tone="good">Confirmed</Badge>}
      </p>
      {pending && (
        <Notice tone="warning">
          <div class="heading">
            <p class="grows">
              It changes to <strong>{pending.email}</strong> once you use the link we sent there.
              Asking for another address cancels that link. <MailboxLink to={pending.email} />
            </p>
            <Button small onClick={cancel}>
              Cancel the change
            </Button>
          </div>
        </Notice>
      )}
      <Form submit="Change address" look="plain" onSubmit={change}>
        <div class="questions">
          <TextField name="email" label="New address" type="email" autoComplete="off" />
          {me.hasPassword && <PasswordField name="currentPassword" label="Your password" />}
        </div>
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

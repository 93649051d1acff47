import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { Redirect } from "../../shell/redirect.tsx";
import { nextPath, useSession } from "../../shell/session.tsx";
import { Card, PageHeader } from "../../ui/display.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Form, type Typed } from "../../ui/form.tsx";

export default function SignIn(): VNode {
  const { me, refresh } = useSession();
  if (me) return <Redirect to={nextPath()} />;

  async function logIn({ text }: Typed): Promise<void> {
    await api.logIn({ body: { email: text("email"), password: text("password"), cookie: true } });
    await refresh();
  }

  return (
    <div class="narrow stack">
      <PageHeader title="Sign in" />
      <Card>
        <Form submit="Sign in" onSubmit={logIn}>
          <TextField name="email" label="Email" type="email" autoComplete="username" />
          <TextField
            name="password"
            label="Password"
            type="password"
            autoComplete="current-password"
          />
        </Form>
      </Card>
    </div>
  );
}

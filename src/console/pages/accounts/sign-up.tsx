import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, isRefusal } from "../../data/api.ts";
import { Redirect } from "../../shell/redirect.tsx";
import { nextPath, useSession } from "../../shell/session.tsx";
import { Notice } from "../../ui/display.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { OtherWaysIn } from "../identities/other-ways-in.tsx";
import { EmailField, NewPasswordField } from "../shared/credentials.tsx";
import { NarrowPage } from "../shared/narrow-page.tsx";

export default function SignUp(): VNode {
  const { me, refresh } = useSession();
  const [isTaken, setTaken] = useState(false);
  if (me) return <Redirect to={nextPath()} />;

  async function signUp({ text }: Typed): Promise<void> {
    setTaken(false);
    try {
      await api.signUp({
        body: { email: text("email"), password: text("password"), cookie: true },
      });
    } catch (error) {
      if (isRefusal(error, "email_taken")) return setTaken(true);
      throw error;
    }
    await refresh();
  }

  const signIn = <a href={`/sign-in${location.search}`}>Sign in</a>;
  return (
    <NarrowPage title="Create an account" footer={<>Have one already? {signIn}</>}>
      <Form submit="Create account" onSubmit={signUp}>
        <EmailField />
        <NewPasswordField />
        {isTaken && (
          <Notice tone="warning">
            This address already has an account. {signIn}, or if the organisers registered you, look
            in your mail for a link to claim it.
          </Notice>
        )}
      </Form>
      <OtherWaysIn />
    </NarrowPage>
  );
}

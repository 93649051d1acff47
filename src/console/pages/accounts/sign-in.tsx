import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api } from "../../data/api.ts";
import { Redirect } from "../../shell/redirect.tsx";
import { nextPath, useSession } from "../../shell/session.tsx";
import { Button } from "../../ui/button.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { OtherWaysIn } from "../identities/other-ways-in.tsx";
import { OutsideFailure } from "../identities/outside-failure.tsx";
import { EmailField, PasswordField } from "../shared/credentials.tsx";
import { NarrowPage } from "../shared/narrow-page.tsx";
import { AskForLink } from "./ask-for-link.tsx";

export default function SignIn(): VNode {
  const { me, refresh } = useSession();
  const [byLink, setByLink] = useState(false);
  if (me) return <Redirect to={nextPath()} />;

  async function logIn({ text }: Typed): Promise<void> {
    await api.logIn({ body: { email: text("email"), password: text("password"), cookie: true } });
    await refresh();
  }

  const forgot = <a href={`/forgot-password${location.search}`}>Forgot it?</a>;
  return (
    <NarrowPage
      title="Sign in"
      footer={
        <>
          New here? <a href={`/sign-up${location.search}`}>Create an account</a>
        </>
      }
    >
      <OutsideFailure />
      {byLink ? (
        <AskForLink request={api.requestSignInLink} />
      ) : (
        <Form submit="Sign in" onSubmit={logIn} actions={forgot}>
          <EmailField />
          <PasswordField />
        </Form>
      )}
      <OtherWaysIn>
        <Button onClick={() => setByLink(!byLink)}>
          {byLink ? "Use a password" : "Get a link by mail"}
        </Button>
      </OtherWaysIn>
    </NarrowPage>
  );
}

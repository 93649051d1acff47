import type { VNode } from "preact";
import { useLocation } from "preact-iso";
import { api } from "../../data/api.ts";
import { useSession } from "../../shell/session.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { EmailField, NewPasswordField } from "../shared/credentials.tsx";
import { NarrowPage } from "../shared/narrow-page.tsx";

/** Loads the new session and moves on, leaving the used link out of the browser's history. */
export function useArrival(): (path: string) => Promise<void> {
  const { refresh } = useSession();
  const { route } = useLocation();
  return async (path) => {
    await refresh();
    route(path, true);
  };
}

export function SignInByLink({ token }: { token: string }): VNode {
  const arrive = useArrival();
  async function signIn(): Promise<void> {
    await api.confirmSignInLink({ body: { token, cookie: true } });
    await arrive("/");
  }
  return (
    <NarrowPage title="Sign in" footer={<a href="/sign-in">Ask for a new link</a>}>
      <p>
        If you never confirmed your address, this confirms it and removes any earlier password. You
        can set a new one on your account page.
      </p>
      <Form submit="Sign in" onSubmit={signIn} />
    </NarrowPage>
  );
}

export function ResetPassword({ token }: { token: string }): VNode {
  const arrive = useArrival();
  async function reset({ text }: Typed): Promise<void> {
    await api.resetPassword({ body: { token, password: text("password"), cookie: true } });
    await arrive("/");
  }
  return (
    <NarrowPage
      title="Choose a password"
      lead="You will be signed in here, and signed out everywhere else."
      footer={<a href="/forgot-password">Ask for a new link</a>}
    >
      <Form submit="Save and sign in" onSubmit={reset}>
        <NewPasswordField label="New password" />
      </Form>
    </NarrowPage>
  );
}

export function SetUp({ token }: { token: string }): VNode {
  const arrive = useArrival();
  async function setUp({ text }: Typed): Promise<void> {
    const body = { token, email: text("email"), password: text("password"), cookie: true };
    await api.setUp({ body });
    await arrive("/admin");
  }
  return (
    <NarrowPage
      title="Set up Hackdesk"
      lead="Make the first admin's account. Your event comes next."
    >
      <Form submit="Become the admin" onSubmit={setUp}>
        <EmailField />
        <NewPasswordField />
      </Form>
    </NarrowPage>
  );
}

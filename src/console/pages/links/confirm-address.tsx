import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useSession } from "../../shell/session.tsx";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Form } from "../../ui/form.tsx";
import { PasswordField } from "../shared/credentials.tsx";
import { NarrowPage } from "../shared/narrow-page.tsx";

interface Props {
  title: string;
  token: string;
  /** The account that the visitor is signed in to, if the link may well be for it. */
  likelyFor: Schemas.Me | null;
  prove(input: { body: { token: string; password?: string } }): Promise<Schemas.Account>;
}

function Confirmed({ account }: { account: Schemas.Account }): VNode {
  const { me } = useSession();
  const isLockedOut = !account.hasPassword && me?.id !== account.id;
  return (
    <NarrowPage title="Address confirmed">
      <p role="status">
        {account.email} is confirmed.{isLockedOut && " Its account has no password now."}
      </p>
      <a class="button primary" href={isLockedOut ? "/forgot-password" : "/"}>
        {isLockedOut ? "Choose a password" : "Continue"}
      </a>
    </NarrowPage>
  );
}

/**
 * A first confirmation removes the password and sessions, unless the visitor is signed in or gives
 * the password.
 */
function ConfirmAddress({ title, token, likelyFor, prove }: Props): VNode {
  const { me, refresh } = useSession();
  const [isForAnother, setForAnother] = useState(false);
  const [confirmed, setConfirmed] = useState<Schemas.Account>();
  if (confirmed) return <Confirmed account={confirmed} />;

  async function send(password?: string): Promise<void> {
    const account = await prove({ body: { token, password } });
    setConfirmed(account);
    if (password && !me)
      await api.logIn({ body: { email: account.email, password, cookie: true } });
    await refresh();
  }

  async function sendWithoutPassword(): Promise<void> {
    const agreed = await confirm({
      title: "Confirm without the password?",
      detail:
        "The account's password will be removed, its API tokens revoked and every device signed " +
        "out. Its applications stay, and you can choose a new password by mail.",
      action: "Confirm and remove it",
    });
    if (agreed) await send();
  }

  if (likelyFor && !isForAnother) {
    const another = (
      <Button look="quiet" onClick={() => setForAnother(true)}>
        Not this account
      </Button>
    );
    return (
      <NarrowPage title={title}>
        <p>You are signed in as {likelyFor.email}.</p>
        <Form submit="Confirm" onSubmit={() => send()} actions={another} />
      </NarrowPage>
    );
  }
  const without = (
    <Button look="quiet" onClick={sendWithoutPassword}>
      I don't have it
    </Button>
  );
  return (
    <NarrowPage title={title} lead="Give the account's password, to show that it is yours too.">
      <Form submit="Confirm" onSubmit={({ text }) => send(text("password"))} actions={without}>
        <PasswordField />
      </Form>
    </NarrowPage>
  );
}

export function VerifyEmail({ token }: { token: string }): VNode {
  const { me } = useSession();
  const likelyFor = me?.emailVerifiedAt === null ? me : null;
  return (
    <ConfirmAddress
      title="Confirm your address"
      prove={api.verifyEmail}
      {...{ token, likelyFor }}
    />
  );
}

export function ChangeEmail({ token }: { token: string }): VNode {
  const likelyFor = useSession().me;
  return (
    <ConfirmAddress
      title="Confirm your new address"
      prove={api.confirmEmailChange}
      {...{ token, likelyFor }}
    />
  );
}

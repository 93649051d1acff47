import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { useLoad } from "../../data/use-load.ts";
import { useSession } from "../../shell/session.tsx";
import { Button } from "../../ui/button.tsx";
import { confirm } from "../../ui/confirm.tsx";
import { Notice } from "../../ui/display.tsx";
import { Form } from "../../ui/form.tsx";
import { PasswordField } from "../shared/credentials.tsx";
import { NarrowPage } from "../shared/narrow-page.tsx";
import { Previewed } from "./previewed.tsx";

type Proof = { body: { token: string; password?: string } };

interface Props {
  title: string;
  token: string;
  preview(input: Proof): Promise<Schemas.AddressPreview>;
  prove(input: Proof): Promise<Schemas.Account>;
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
 * A first confirmation ends every way into the account, unless the visitor is signed in to it or
 * gives its password.
 */
function Choice({
  link,
  send,
}: {
  link: Schemas.AddressPreview;
  send(password?: string): Promise<void>;
}): VNode {
  const { me } = useSession();

  async function sendWithoutPassword(): Promise<void> {
    const agreed = await confirm({
      title: "Confirm without the password?",
      detail:
        "The account's password will be removed, its API tokens revoked and every device signed " +
        "out. Its applications stay, with new tickets, and you can choose a new password by mail.",
      action: "Confirm and remove it",
    });
    if (agreed) await send();
  }

  if (link.confirmed) {
    return (
      <>
        <p role="status">{link.email} is confirmed already. There is nothing more to do.</p>
        <a class="button primary" href="/">
          Continue
        </a>
      </>
    );
  }
  const without = (
    <Button look="quiet" onClick={sendWithoutPassword}>
      I don't have it
    </Button>
  );
  return (
    <>
      <p>
        This link confirms <strong>{link.email}</strong>.
      </p>
      {me && !link.signedIn && (
        <Notice tone="warning">You are signed in as {me.email}, which is another account.</Notice>
      )}
      {link.signedIn || !link.hasPassword ? (
        <Form submit="Confirm" onSubmit={() => send()}>
          {!link.signedIn && (
            <p class="muted">
              Confirming here signs the account out everywhere, unlinks its sign-in providers and
              replaces its tickets. To keep them, open this link where you are signed in to it.
            </p>
          )}
        </Form>
      ) : (
        <Form submit="Confirm" onSubmit={({ text }) => send(text("password"))} actions={without}>
          <p class="muted">Give its account's password, to show that the account is yours too.</p>
          <PasswordField />
        </Form>
      )}
    </>
  );
}

function ConfirmAddress({ title, token, preview, prove }: Props): VNode {
  const { me, refresh } = useSession();
  const link = useLoad(() => preview({ body: { token } }), []);
  const [confirmed, setConfirmed] = useState<Schemas.Account>();
  if (confirmed) return <Confirmed account={confirmed} />;

  async function send(password?: string): Promise<void> {
    const account = await prove({ body: { token, password } });
    setConfirmed(account);
    if (password && !me)
      await api.logIn({ body: { email: account.email, password, cookie: true } });
    await refresh();
  }

  return (
    <NarrowPage title={title} footer={<a href="/account">Go to your account</a>}>
      <Previewed of={link} sender="for one on your account's page">
        {(value) => <Choice link={value} send={send} />}
      </Previewed>
    </NarrowPage>
  );
}

export function VerifyEmail({ token }: { token: string }): VNode {
  return (
    <ConfirmAddress
      title="Confirm your address"
      token={token}
      preview={api.previewEmailVerification}
      prove={api.verifyEmail}
    />
  );
}

export function ChangeEmail({ token }: { token: string }): VNode {
  return (
    <ConfirmAddress
      title="Confirm your new address"
      token={token}
      preview={api.previewEmailChange}
      prove={api.confirmEmailChange}
    />
  );
}

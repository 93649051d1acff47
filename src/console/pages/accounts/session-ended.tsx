import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { api, type Schemas } from "../../data/api.ts";
import { expectAccount, onSessionEnd } from "../../data/session-end.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Notice } from "../../ui/display.tsx";
import { Form, type Typed } from "../../ui/form.tsx";
import { toast } from "../../ui/toast.tsx";
import { PasswordField } from "../shared/credentials.tsx";

const LOOK_EVERY_MS = 3000;

/** Asks over the open page, which so keeps all that was typed, and then lets its calls go on. */
export function SessionEnded({ me }: { me: Schemas.Me }): VNode | null {
  const [state, setState] = useState<"signedIn" | "asking" | "putOff">("signedIn");
  const [otherEmail, setOtherEmail] = useState<string>();
  const waiting = useRef<((isBack: boolean) => void)[]>([]);

  function settle(next: "signedIn" | "putOff"): void {
    expectAccount(me.id);
    for (const resume of waiting.current.splice(0)) resume(next === "signedIn");
    setState(next);
  }

  useEffect(() => {
    onSessionEnd((cause) => {
      if (state === "putOff" && cause === "read") return Promise.resolve(false);
      setState("asking");
      return new Promise((resume) => waiting.current.push(resume));
    });
    return () => onSessionEnd(undefined);
  }, [state]);

  // A mailed link or a provider signs the person in from another tab.
  useEffect(() => {
    if (state === "signedIn") return;
    async function look(): Promise<void> {
      const found = document.hidden ? undefined : await api.getMe().catch(() => undefined);
      if (found?.id === me.id) settle("signedIn");
      else setOtherEmail(found?.email);
    }
    void look();
    const timer = setInterval(look, LOOK_EVERY_MS);
    return () => clearInterval(timer);
  }, [state]);

  async function logIn({ text }: Typed): Promise<void> {
    await api.logIn({ body: { email: me.email, password: text("password"), cookie: true } });
    settle("signedIn");
    toast("You are signed in again.");
  }

  if (state === "signedIn") return null;
  if (state === "putOff") {
    return (
      <Notice tone="warning">
        <div class="heading">
          Your session has ended, so nothing can be saved.
          <Button small onClick={() => setState("asking")}>
            Sign in
          </Button>
        </div>
      </Notice>
    );
  }
  const inNewTab = (
    <a
      class={me.hasPassword ? undefined : "button primary"}
      href="/sign-in"
      target="_blank"
      rel="noopener"
    >
      {me.hasPassword ? "Sign in another way" : "Sign in from a new tab"}
    </a>
  );
  return (
    <Dialog title="Your session has ended" onClose={() => settle("putOff")}>
      <p>
        Sign in as <strong>{me.email}</strong> to carry on. What you typed on this page is kept.
      </p>
      {me.hasPassword ? (
        <Form submit="Sign in" onSubmit={logIn} actions={inNewTab}>
          <PasswordField />
        </Form>
      ) : (
        <div class="row">{inNewTab}</div>
      )}
      {otherEmail && (
        <p>
          {otherEmail} has signed in on this browser since.{" "}
          <Button small onClick={() => location.reload()}>
            Carry on as them
          </Button>
        </p>
      )}
    </Dialog>
  );
}

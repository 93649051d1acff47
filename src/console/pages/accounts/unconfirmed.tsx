import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { api } from "../../data/api.ts";
import { loadMe, useSession } from "../../shell/session.tsx";
import { Button } from "../../ui/button.tsx";
import { Card, Notice } from "../../ui/display.tsx";
import { toast } from "../../ui/toast.tsx";
import { MailboxLink } from "../shared/check-mail.tsx";

interface Props {
  blocksSubmitting?: boolean;
  /** A registration that someone else filed under the address waits for it. */
  withholds?: boolean;
}

/** Shown for as long as the visitor's address is unconfirmed. */
export function Unconfirmed({ blocksSubmitting, withholds }: Props): VNode | null {
  const { me, refresh } = useSession();
  const isWaiting = me?.emailVerifiedAt === null;

  // The link opens in another tab, so check again when the visitor returns to this one.
  useEffect(() => {
    if (!isWaiting) return;
    async function look(): Promise<void> {
      const now = await loadMe().catch(() => null);
      if (now?.emailVerifiedAt) await refresh();
    }
    addEventListener("focus", look);
    return () => removeEventListener("focus", look);
  }, [isWaiting, refresh]);
  if (!me || !isWaiting) return null;

  async function resend(): Promise<void> {
    await api.resendVerification();
    toast("A new link is on its way.");
  }
  if (withholds) {
    return (
      <Card title="Confirm your address to see your registration">
        <p>
          A registration has been filed under {me.email}. Its status, answers and ticket open to you
          once you use the link that we sent there. <MailboxLink to={me.email} />
        </p>
        <div class="row">
          <Button look="primary" onClick={resend}>
            Send the link again
          </Button>
          <a href="/account">This is not my address</a>
        </div>
      </Card>
    );
  }
  return (
    <Notice tone={blocksSubmitting ? "warning" : "neutral"}>
      <div class="heading">
        <p class="grows">
          Confirm your address{blocksSubmitting && " before you submit"}: we sent a link to{" "}
          {me.email}. <MailboxLink to={me.email} />
        </p>
        <Button small onClick={resend}>
          Send it again
        </Button>
      </div>
    </Notice>
  );
}

import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { api } from "../../data/api.ts";
import { loadMe, useSession } from "../../shell/session.tsx";
import { Button } from "../../ui/button.tsx";
import { Notice } from "../../ui/display.tsx";
import { toast } from "../../ui/toast.tsx";
import { MailboxLink } from "../shared/check-mail.tsx";

/** Shown for as long as the visitor's address is unconfirmed. */
export function Unconfirmed({ blocksSubmitting }: { blocksSubmitting?: boolean }): VNode | null {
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

import type { VNode } from "preact";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { Button } from "../../ui/button.tsx";
import { Notice } from "../../ui/display.tsx";
import { toast } from "../../ui/toast.tsx";
import { MailboxLink } from "../shared/check-mail.tsx";

/** The state of a guardian's consent, which is requested when a minor submits. */
export function Guardian({ registration }: { registration: Schemas.Registration }): VNode | null {
  const { at } = useEvent();
  const { minor, status, guardianConsentedAt, answers, kind } = registration;
  if (!minor || ["draft", "withdrawn", "rejected"].includes(status)) return null;
  if (guardianConsentedAt) return <Notice tone="good">Your guardian has given consent.</Notice>;
  const address = answers.guardianEmail;
  if (typeof address !== "string") {
    return (
      <Notice tone="warning">Add your guardian to your application, to get their consent.</Notice>
    );
  }

  async function resend(): Promise<void> {
    await api.resendOwnConsentRequest({ ...at, body: { kind } });
    toast("We have mailed your guardian again.");
  }
  return (
    <Notice tone="warning">
      <div class="heading">
        <p class="grows">
          We are waiting for your guardian's consent, and have sent a link to {address}.{" "}
          <MailboxLink to={address} />
        </p>
        <Button small onClick={resend}>
          Mail them again
        </Button>
      </div>
    </Notice>
  );
}

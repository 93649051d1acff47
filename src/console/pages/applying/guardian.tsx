import type { VNode } from "preact";
import { isAlwaysEditable } from "../../../shared/editing.ts";
import { api, type Schemas } from "../../data/api.ts";
import { useEvent } from "../../data/event.tsx";
import { Button } from "../../ui/button.tsx";
import { Notice } from "../../ui/display.tsx";
import { toast } from "../../ui/toast.tsx";
import { MailboxLink } from "../shared/check-mail.tsx";
import { applicationPath } from "../shared/own-status.ts";

interface Props {
  form?: Schemas.Form | undefined;
  registration: Schemas.Registration;
}

/** The state of a guardian's consent, which is requested when a minor submits. */
export function Guardian({ form, registration }: Props): VNode | null {
  const { at, pathTo } = useEvent();
  const { minor, status, guardianConsentedAt, answers, kind } = registration;
  if (!minor || ["draft", "withdrawn", "rejected"].includes(status)) return null;
  if (guardianConsentedAt) return <Notice tone="good">Your guardian has given consent.</Notice>;
  const address = answers.guardianEmail;
  if (typeof address !== "string") {
    return (
      <Notice tone="warning">Add your guardian to your application, to get their consent.</Notice>
    );
  }

  const asking = form?.questions.find(({ key }) => key === "guardianEmail");
  const remedy =
    asking && isAlwaysEditable(asking) ? (
      <>
        choose Change answers on <a href={pathTo(applicationPath(kind))}>your application</a>
      </>
    ) : (
      "ask the organisers to correct it"
    );

  async function resend(): Promise<void> {
    await api.resendOwnConsentRequest({ ...at, body: { kind } });
    toast("We have mailed your guardian again.");
  }
  return (
    <Notice tone="warning">
      <div class="heading">
        <p class="grows">
          We are waiting for your guardian's consent, and are mailing a link to {address}. That can
          take an hour if many people have named them. If the address is wrong, {remedy}.{" "}
          <MailboxLink to={address} />
        </p>
        <Button small onClick={resend}>
          Mail them again
        </Button>
      </div>
    </Notice>
  );
}

import type { ComponentChildren, VNode } from "preact";
import { useLoad } from "../../data/use-load.ts";
import { Notice } from "../../ui/display.tsx";
import { readMailbox } from "./local-mail.ts";

/** Only local mode has a mailbox. Anywhere else this shows nothing. */
export function MailboxLink({ to }: { to: string }): VNode | null {
  const mailbox = useLoad(() => readMailbox(to), [to]);
  if (!mailbox.value) return null;
  return <a href={`/mailbox?${new URLSearchParams({ to })}`}>Open the local mailbox</a>;
}

export function CheckMail({ to, children }: { to: string; children: ComponentChildren }): VNode {
  return (
    <Notice tone="good">
      {children} <MailboxLink to={to} />
    </Notice>
  );
}

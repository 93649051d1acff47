export interface Mail {
  to: string;
  subject: string;
  text: string;
}

/** Newest first. Null on a deployment, which has no mailbox. */
export async function readMailbox(to: string): Promise<Mail[] | null> {
  const reply = await fetch(to ? `/dev/mail?${new URLSearchParams({ to })}` : "/dev/mail");
  if (reply.status === 404) return null;
  if (!reply.ok) throw new Error("The mailbox could not be read.");
  return reply.json();
}

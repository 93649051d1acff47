import { desc, eq } from "drizzle-orm";
import type { Runtime } from "../../../platform/runtime.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import type { Message } from "../../../services/mail/message.ts";
import { inPieces } from "../../kernel/pieces.ts";
import { localMailbox } from "./tables.ts";

const MAX_SHOWN = 200;
const MAILS_PER_STATEMENT = 14;

/** Keyed by job, so a job that runs twice still leaves one mail. */
export async function keepInLocalMailbox(
  { db }: Runtime,
  messages: readonly Message[],
): Promise<void> {
  const rowOf = ({ id, to, subject, text, html }: Message): typeof localMailbox.$inferInsert => ({
    jobId: id,
    to,
    subject,
    text,
    html,
  });
  // A claim's mail as one parameter could pass D1's limit on a value.
  await db.batch(
    inPieces(messages, MAILS_PER_STATEMENT).map((some) =>
      db.insert(localMailbox).values(some.map(rowOf)).onConflictDoNothing(),
    ),
  );
}

/** Newest first. */
export function readLocalMailbox(
  { db }: Runtime,
  address: string | undefined,
): Promise<Pick<Message, "to" | "subject" | "text" | "html">[]> {
  const { to, subject, text, html } = localMailbox;
  return db
    .select({ to, subject, text, html })
    .from(localMailbox)
    .where(address === undefined ? undefined : eq(to, normaliseEmail(address)))
    .orderBy(desc(localMailbox.sequence))
    .limit(MAX_SHOWN);
}

import { desc, eq, type SQL, sql } from "drizzle-orm";
import type { Runtime } from "../../platform/runtime.ts";
import { insertSelect } from "../../platform/sql.ts";
import { normaliseEmail } from "../../platform/text.ts";
import type { Mail } from "./compose.ts";
import { localMailbox } from "./tables.ts";

const MOST_SHOWN = 200;

/** Keyed by job, so a job that runs twice still leaves one mail. */
export async function keepInLocalMailbox(
  { db, now }: Runtime,
  mail: readonly Mail[],
): Promise<void> {
  const field = (name: keyof Mail): SQL => sql`value ->> ${name}`;
  await db.run(
    insertSelect(
      localMailbox,
      {
        jobId: field("id"),
        to: field("to"),
        subject: field("subject"),
        text: field("text"),
        html: field("html"),
        sentAt: now,
      },
      sql`from json_each(${JSON.stringify(mail)}) where true on conflict do nothing`,
    ),
  );
}

/** Newest first. */
export function readLocalMailbox(
  { db }: Runtime,
  address: string | undefined,
): Promise<Omit<Mail, "id">[]> {
  const { to, subject, text, html } = localMailbox;
  return db
    .select({ to, subject, text, html })
    .from(localMailbox)
    .where(address === undefined ? undefined : eq(to, normaliseEmail(address)))
    .orderBy(desc(localMailbox.sequence))
    .limit(MOST_SHOWN);
}

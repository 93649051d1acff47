import { type SQL, sql } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import type { Runtime } from "../../platform/runtime.ts";
import type { LinkRef } from "../links/links.ts";
import { enqueue } from "../outbox/enqueue.ts";
import type { Status } from "../registrations/status.ts";
import { registrations } from "../registrations/tables.ts";
import type { TemplateName } from "./templates.ts";

/** A mail job's payload. The message is written only when it is sent. */
export interface MailOrder {
  template: string;
  /** Without it, the mail goes to the registration's account. */
  to?: string;
  /** Whose name and deadlines fill the merge tags. */
  registrationId?: string;
  link?: LinkRef;
  /** The link is this path, then the token that confirms the registration's address. */
  confirmAt?: string;
  tags?: Record<string, string>;
  /** Bulk mail: it carries an unsubscribe link, and spares those who have used one. */
  optional?: boolean;
  /** It is dropped if the registration's status is another by the time of sending. */
  onlyWhile?: Status;
  /** A test, with a mark in the place of each tag. */
  marked?: boolean;
}

interface Addressed extends MailOrder {
  template: TemplateName;
  to: string;
  accountId?: string | SQL;
  eventId?: string | undefined;
}

/** The step that sends one mail. With `when`, it goes only if that holds at this point in the batch. */
export function sendMail(
  runtime: Runtime,
  { accountId, eventId, ...payload }: Addressed,
  when: SQL = sql`true`,
): Step {
  return enqueue(runtime, { kind: "mail.send", payload, accountId, eventId }, sql`where ${when}`);
}

/** The step that mails every registration that `where` matches, such as a change's `touched`. */
export function mailRegistrants(
  runtime: Runtime,
  where: SQL,
  template: TemplateName | SQL,
  { order = {}, ...options }: { bulk?: boolean; onceKey?: SQL; order?: Partial<MailOrder> } = {},
): Step {
  return enqueue(
    runtime,
    {
      kind: "mail.send",
      eventId: registrations.eventId,
      accountId: registrations.accountId,
      payload: sql`json_set(${JSON.stringify(order)},
        '$.template', ${template}, '$.registrationId', ${registrations.id})`,
      ...options,
    },
    sql`from ${registrations} where ${where}`,
  );
}

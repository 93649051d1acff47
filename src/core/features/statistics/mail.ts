import { sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import type { EventContext } from "../../kernel/context.ts";
import { jobs } from "../../kernel/outbox/tables.ts";
import type { LiveStatistics } from "./schema.ts";

type MailTrouble = NonNullable<LiveStatistics["mail"]>;

/** Each count reads the few jobs in trouble by their own index, and not the event's whole log. */
export function selectMailTrouble({ event }: EventContext): ReturnType<typeof rows<MailTrouble>> {
  const isEventMail = sql`+kind = 'mail.send' and +event_id = ${event.id}`;
  return rows<MailTrouble>(sql`select
    (select count(*) from ${jobs}
      where status = 'failed' and finished_at is not null and ${isEventMail}) as failed,
    (select count(*) from ${jobs} indexed by jobs_due
      where status = 'pending' and last_error is not null and ${isEventMail}) as delayed`);
}

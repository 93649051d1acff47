import { eq, type SQL, sql } from "drizzle-orm";
import { normaliseEmail } from "../../../platform/text.ts";
import type { EventContext } from "../../kernel/context.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { inEvent, registrantColumns } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { subscribers } from "../interest-list/tables.ts";
import type { Selection } from "../search/selection.ts";
import { audienceSql } from "./audience.ts";

export interface Recipient {
  email: string;
  /** Fills the tag `link`. */
  link?: string | undefined;
  tags?: Record<string, string> | undefined;
}

export type Audience =
  { recipients: readonly Recipient[] } | { selection: Selection } | { interestList: true };

/** For someone with several registrations, the hacker's one fills the tags. */
export const hackerFirst = sql`${registrations.kind} <> ${HACKER}`;

function named({ event }: EventContext, recipients: readonly Recipient[]): SQL {
  const orders = recipients.map(({ email, link, tags }) => ({
    to: normaliseEmail(email),
    tags: { link, ...tags },
  }));
  // An address may come twice with different links, but not twice with the same.
  return sql`select distinct given.value ->> 'to' as email, ${accounts.id} as account_id,
      json_set(given.value, '$.registrationId', (select ${registrations.id} from ${registrations}
        where ${registrations.accountId} = ${accounts.id} and ${inEvent(event)}
        order by ${hackerFirst} limit 1)) as particulars
    from json_each(${JSON.stringify(orders)}) as given
    left join ${accounts} on ${accounts.email} = given.value ->> 'to'`;
}

function selected(condition: SQL): SQL {
  // With `min`, SQLite takes the other columns from the row that has the least.
  return sql`select ${registrantColumns.email} as email, ${registrations.accountId} as account_id,
      json_object('registrationId', ${registrations.id}) as particulars, min(${hackerFirst})
    from ${registrations} where ${condition} group by ${registrations.accountId}`;
}

function interested({ event }: EventContext): SQL {
  return sql`select ${subscribers.email} as email, null as account_id,
      json_object('to', ${subscribers.email}) as particulars
    from ${subscribers} where ${eq(subscribers.eventId, event.id)}`;
}

/** A query with a row for each mail: `email`, `account_id`, and the `particulars` of its order. */
export async function recipientsSql(ctx: EventContext, audience: Audience): Promise<SQL> {
  if ("recipients" in audience) return named(ctx, audience.recipients);
  if ("interestList" in audience) return interested(ctx);
  return selected(await audienceSql(ctx, audience.selection));
}

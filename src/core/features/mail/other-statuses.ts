// A decision's mail is untrue for anyone else, so a dry run counts whom it would mislead.
import { type SQL, sql } from "drizzle-orm";
import { type Rows, rows } from "../../../platform/batch.ts";
import { inList } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { STATUSES, type Status, statusSql } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { hackerFirst } from "./recipients.ts";
import type { TemplateName } from "./templates.ts";

const WRITTEN_FOR = new Map<string, Status[]>([
  ["accepted", ["accepted", "confirmed", "checkedIn"]],
  ["promoted", ["accepted", "confirmed", "checkedIn"]],
  ["rsvp-reminder", ["accepted"]],
  ["confirmed", ["confirmed", "checkedIn"]],
  ["declined", ["declined"]],
  ["waitlisted", ["waitlisted"]],
  ["rejected", ["rejected"]],
  ["undecided", ["submitted"]],
  ["withdrawn", ["withdrawn"]],
] satisfies [TemplateName, Status[]][]);

export const RECIPIENT_STATUSES = [...STATUSES, "unregistered", "unknown"] as const;

export interface StatusCount {
  status: (typeof RECIPIENT_STATUSES)[number];
  count: number;
}

function statusOfPerson(ctx: EventContext): SQL {
  // Or a dry run to one address would tell its decision to someone who may only send mail.
  if (!can(ctx, all("registrations:read"))) return sql`'unknown'`;
  return sql`coalesce((select ${statusSql(ctx.event, ctx.now)}
    from ${accounts} cross join ${registrations} on ${registrations.accountId} = ${accounts.id}
    where ${accounts.email} = person.email and ${inEvent(ctx.event)}
      and coalesce(${registrations.id} = person.particulars ->> 'registrationId', true)
    order by ${hackerFirst} limit 1), 'unregistered')`;
}

/** `recipients` starts at `from`, and has a row of `recipientsSql` as `person` for each mail. */
export function countOtherStatusesStep(
  ctx: EventContext,
  template: string,
  recipients: SQL,
): Rows<StatusCount> | undefined {
  const writtenFor = WRITTEN_FOR.get(template);
  return (
    writtenFor &&
    rows<StatusCount>(sql`select ${statusOfPerson(ctx)} as status, count(*) as count ${recipients}
      group by 1 having not ${inList(sql`status`, writtenFor)} order by count desc, status`)
  );
}

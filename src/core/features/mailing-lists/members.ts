import { eq, gt, type SQL, sql } from "drizzle-orm";
import { digest } from "../../../platform/secrets.ts";
import { allOf } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { Filter } from "../../kernel/filters/filter.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { deadlinesFor } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { audienceSql } from "../mail/audience.ts";
import { renderEach } from "../mail/liquid.ts";
import { mergeTags, type PersonalDeadlines } from "../mail/merge-tags.ts";
import { hasOptedOut } from "../mail/opt-outs.ts";
import type { MailingList } from "./tables.ts";

const ROWS_PER_TRIP = 10_000;

export interface Member extends PersonalDeadlines {
  accountId: string;
  email: string;
  firstName: string;
  lastName: string;
}

const nameOf = (key: string): SQL<string> =>
  sql`coalesce(${registrations.answers} ->> ${key}, ${accounts.profile} ->> ${key}, '')`;

/** Who belongs on the list, by address: all of them, or those who also pass `filter`. */
export async function readMembers(
  ctx: EventContext,
  { savedFilter }: MailingList,
  filter?: Filter,
): Promise<Map<string, Member>> {
  const belongs = allOf(
    await audienceSql(ctx, { savedFilter, filter }),
    sql`not ${hasOptedOut(accounts.email, ctx.event.id)}`,
  );
  const members = new Map<string, Member>();
  for (let after: string | undefined = ""; after !== undefined; ) {
    const rows: (Member & { id: string; kind: string })[] = await ctx.db
      .select({
        id: registrations.id,
        kind: registrations.kind,
        accountId: registrations.accountId,
        email: accounts.email,
        firstName: nameOf("firstName"),
        lastName: nameOf("lastName"),
        applicationsOpenAt: registrations.applicationsOpenAt,
        applicationsCloseAt: registrations.applicationsCloseAt,
        rsvpDeadlineAt: registrations.rsvpDeadlineAt,
      })
      .from(registrations)
      .innerJoin(accounts, eq(accounts.id, registrations.accountId))
      .where(allOf(belongs, after ? gt(registrations.id, after) : undefined))
      .orderBy(registrations.id)
      .limit(ROWS_PER_TRIP);
    for (const { id: _, kind, ...member } of rows) {
      if (kind === HACKER || !members.has(member.email)) members.set(member.email, member);
    }
    after = rows[ROWS_PER_TRIP - 1]?.id;
  }
  return members;
}

export function fieldsOf(
  ctx: EventContext,
  list: MailingList,
  member: Member,
): Record<string, string> {
  const { email, firstName, lastName } = member;
  const addressee = { email, names: { firstName, lastName }, deadlines: member };
  return renderEach(list.fields, mergeTags(ctx, ctx.event, addressee));
}

/** Changes whenever `fieldsOf` might, and is far cheaper to work out. */
export function fingerprintOf({ event }: EventContext, list: MailingList, member: Member): string {
  const shared = [
    list.fields,
    list.remoteId,
    event.name,
    event.timeZone,
    event.startsAt,
    event.endsAt,
  ];
  const own = [member.firstName, member.lastName, deadlinesFor(event, member)];
  return digest(JSON.stringify([shared, own])).slice(0, 16);
}

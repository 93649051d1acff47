import { eq, gt, type SQL, sql } from "drizzle-orm";
import { digest } from "../../../platform/secrets.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { Filter } from "../../kernel/filters/filter.ts";
import { Refusal } from "../../kernel/refusals.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { holderCame, profileIf } from "../../model/registrations/ownership.ts";
import { deadlinesFor } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { audienceSql } from "../mail/audience.ts";
import { renderEach } from "../mail/liquid.ts";
import { mergeTags, type PersonalDeadlines } from "../mail/merge-tags.ts";
import { hasOptedOut } from "../mail/opt-outs.ts";
import { listedPeople, type MailingList } from "./tables.ts";

const ROWS_PER_TRIP = 10_000;

export interface Member extends PersonalDeadlines {
  accountId: string;
  email: string;
  firstName: string;
  lastName: string;
}

const nameOf = (key: string): SQL<string> =>
  sql`coalesce(${registrations.answers} ->> ${key}, ${profileIf(holderCame)} ->> ${key}, '')`;

/**
 * While its saved filter cannot run, a list takes nobody new, and is made of those who are on it.
 * So whoever unsubscribes, or is deleted or erased, still comes off.
 */
async function audienceOf(
  ctx: EventContext,
  { id, savedFilter }: MailingList,
  filter: Filter | undefined,
): Promise<{ where: SQL; problem?: Refusal }> {
  try {
    return { where: await audienceSql(ctx, { savedFilter, filter }) };
  } catch (problem) {
    if (!(problem instanceof Refusal) || problem.kind !== "invalid") throw problem;
    const isListed = anyRow(
      listedPeople,
      eq(listedPeople.listId, id),
      eq(listedPeople.accountId, registrations.accountId),
    );
    return { where: allOf(await audienceSql(ctx, { filter }), isListed), problem };
  }
}

export interface Membership {
  /** By address. */
  members: Map<string, Member>;
  /** Why the list's filter could not be followed. */
  problem: Refusal | undefined;
}

/** Who belongs on the list: all of them, or those who also pass `filter`. */
export async function readMembers(
  ctx: EventContext,
  list: MailingList,
  filter?: Filter,
): Promise<Membership> {
  const { where, problem } = await audienceOf(ctx, list, filter);
  const belongs = allOf(where, sql`not ${hasOptedOut(accounts.email, ctx.event.id)}`);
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
  return { members, problem };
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

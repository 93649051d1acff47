// Anyone can sign up with another's address, and staff can file a registration under any address.
// So a filed registration opens only to a confirmed account, and opens no account to staff.

import { eq, isNotNull, ne, not, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { anyRow, parsedJson } from "../../../platform/sql.ts";
import { roleBindings } from "../../features/access/tables.ts";
import { accounts } from "../../features/accounts/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Actor, can } from "../../kernel/rights/authorize.ts";
import { accountIdOf, type Caller } from "../../kernel/rights/caller.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { Answers } from "../forms/definition.ts";
import { registrationRefusals } from "./refusals.ts";
import { registrationHistory, registrations } from "./tables.ts";

const isHolderConfirmed = anyRow(
  accounts,
  eq(accounts.id, registrations.accountId),
  isNotNull(accounts.emailVerifiedAt),
);

/** The row of `registrations` in scope is out of its account's reach until the address is confirmed. */
export const isWithheld: SQL = sql`(${registrations.filed} and not ${isHolderConfirmed})`;

/** Sorts the caller's registrations at an event by `isWithheld`. */
export function byReach(
  caller: Caller,
  theirs: EventContext["own"],
): Pick<EventContext, "own" | "withheld"> {
  if (!("account" in caller)) return { own: [], withheld: [] };
  if (caller.account.emailVerifiedAt !== null) return { own: theirs, withheld: [] };
  return {
    own: theirs.filter(({ filed }) => !filed),
    withheld: theirs.filter(({ filed }) => filed).map(({ id, kind }) => ({ id, kind })),
  };
}

/** Refuses if the caller's registration of that kind, or with no kind any of theirs, is withheld. */
export function requireNotWithheld({ withheld }: EventContext, kind?: string): void {
  if (withheld.some((one) => one.kind === (kind ?? one.kind)))
    throw registrationRefusals.registration_withheld();
}

/** The caller's registrations, withheld ones too, for keeping staff from their own results. */
export function ownIds({ own, withheld }: EventContext): string[] {
  return [...own, ...withheld].map(({ id }) => id);
}

const { action, actorId, registrationId, snapshot } = registrationHistory;

/** Its person made the row of `registrations` in scope, or has since worked on it or said yes. */
export const isTakenUp: SQL = sql`(not ${registrations.filed} or ${anyRow(
  registrationHistory,
  eq(registrationId, registrations.id),
  eq(actorId, registrations.accountId),
  sql`(${action} in ('saved', 'submitted', 'joinedTeam')
    or (${action} = 'answered' and ${snapshot} ->> 'rsvp' = 'yes'))`,
)})`;

/** Staff have filed, imported or answered a registration of the row of `accounts` in scope. */
export const isKnownToStaff: SQL = anyRow(
  registrations,
  eq(registrations.accountId, accounts.id),
  anyRow(
    registrationHistory,
    eq(registrationId, registrations.id),
    ne(actorId, registrations.accountId),
    sql`${action} in ('created', 'imported', 'released')`,
  ),
);

/** A subquery for the `event_id` of each event that the row of `accounts` in scope came to itself. */
export const eventsCameTo: SQL = sql`(
  select ${registrations.eventId} from ${registrations}
    where ${registrations.accountId} = ${accounts.id} and ${isTakenUp}
  union all select ${roleBindings.eventId} from ${roleBindings}
    where ${roleBindings.accountId} = ${accounts.id} and ${not(roleBindings.unasked)}
      and ${roleBindings.eventId} is not null)`;

/** Only then may the event's staff see its username and profile. */
export function cameTo(eventId: string | SQLWrapper): SQL {
  return sql`(${eventId} in ${eventsCameTo})`;
}

/** `cameTo` the event of the row of `registrations` in scope, for its row of `accounts`. */
export const holderCame: SQL = sql`(not ${registrations.filed} or ${cameTo(registrations.eventId)})`;

/** Whether the caller may see the username and profile of the row of `accounts` in scope. */
export function showsProfile({ caller, event }: Actor): SQL {
  const seesEveryone = caller.kind !== "system" && can({ caller }, all("accounts:read"));
  if (seesEveryone || !event) return sql`1`;
  return sql`(${accounts.id} = ${accountIdOf(caller) ?? ""} or ${cameTo(event.id)})`;
}

/** The profile of the row of `accounts` in scope, or an empty one unless `isShown`. */
export function profileIf(isShown: SQL): SQL<Answers> {
  return parsedJson(sql`iif(${isShown}, ${accounts.profile}, '{}')`);
}

export function usernameIf(isShown: SQL): SQL<string | null> {
  return sql`${sql`iif(${isShown}, ${accounts.username}, null)`}`;
}

/**
 * The `filed` of the row of `registrations` in scope once a file has written `folded`, its new
 * folded answers, into it. A file finds the row by address alone. It may be about the address's
 * real owner if the row is only a draft, or names someone else.
 */
export function filedAfterImportSql(folded: SQL): SQL {
  const differs = (key: string): SQL =>
    sql`coalesce(${registrations.foldedAnswers} ->> ${key} <> ${folded} ->> ${key}, 0)`;
  return sql`(${registrations.filed} or (not ${isHolderConfirmed}
    and (${registrations.submittedAt} is null or ${differs("firstName")} or ${differs("lastName")})))`;
}

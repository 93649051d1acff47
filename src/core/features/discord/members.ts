import { eq, getTableColumns, not, type SQL, sql } from "drizzle-orm";
import { allOf, anyRow, parsedJson } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { accountIdOf } from "../../kernel/rights/caller.ts";
import { answerSql } from "../../model/forms/answer-sql.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { admissibleSql } from "../../model/registrations/at-the-door.ts";
import { inEvent, type Read } from "../../model/registrations/lookup.ts";
import { isWithheld, profileIf, showsProfile } from "../../model/registrations/ownership.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { roleBindings } from "../access/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { type DiscordLink, discordExtras, discordLinks } from "./tables.ts";

export const CHECKED_IN = "checkedIn";

/** Anyone can type an address, so a link made that way never shows a role beyond these. */
export const ROLES_BY_EMAIL = ["volunteer", "judge", "mentor", "sponsor"];

interface Attendance {
  id: string;
  kind: string;
  hasPlace: number;
  checkedIn: number;
  firstName: string | null;
  lastName: string | null;
}

export interface MemberRow {
  account: typeof accounts.$inferSelect;
  link: DiscordLink | null;
  extras: typeof discordExtras.$inferSelect | null;
  bound: string[];
  attendance: Attendance[];
}

/** A person as the event's Discord server should know them. */
export interface Member {
  accountId: string;
  registrationId: string | null;
  email: string;
  firstName: string | null;
  lastName: string | null;
  /** The extra roles, and then those that follow from their registrations and role bindings. */
  roles: string[];
  extraRoles: string[];
  suffix: string | null;
  link: Pick<
    DiscordLink,
    "discordId" | "username" | "method" | "linkedAt" | "syncedAt" | "syncError"
  > | null;
}

/** The role bindings that hold at the event for the account in scope. */
export function boundAt({ event }: EventContext): SQL {
  return sql`${roleBindings.accountId} = ${accounts.id}
    and coalesce(${roleBindings.eventId}, ${event.id}) = ${event.id}`;
}

/** Narrows `selectMembers` to those with a link, or with roles or a suffix from staff. */
export function isKnownToDiscord({ event }: EventContext): SQL {
  const has = (table: typeof discordLinks | typeof discordExtras): SQL =>
    anyRow(table, eq(table.accountId, accounts.id), eq(table.eventId, event.id));
  return sql`(${has(discordLinks)} or ${has(discordExtras)})`;
}

/** The row of `accounts` in scope has a registration at the event that it may not reach yet. */
function hasWithheld({ event }: EventContext): SQL {
  return anyRow(
    registrations,
    eq(registrations.accountId, accounts.id),
    inEvent(event),
    isWithheld,
  );
}

/** `which` picks accounts. */
export function selectMembers(ctx: EventContext, which: SQL): Read<MemberRow> {
  const { db, event } = ctx;
  const isCaller = eq(accounts.id, accountIdOf(ctx.caller) ?? "");
  const wasSignedIn = sql`${discordLinks.method} is 'oauth'`;
  // The result goes to whoever holds the account, as a reply or as roles.
  const isForHolder = sql`(${isCaller} or ${wasSignedIn})`;
  const bound = sql`(select json_group_array(${roleBindings.role}) from ${roleBindings}
    where ${boundAt(ctx)})`;
  const attendance = sql`(
    select json_group_array(json_object(
      'id', ${registrations.id}, 'kind', ${registrations.kind}, 'hasPlace', ${admissibleSql(ctx)},
      'checkedIn', ${registrations.checkedInAt} is not null,
      'firstName', ${answerSql("firstName")}, 'lastName', ${answerSql("lastName")}))
    from ${registrations} where ${registrations.accountId} = ${accounts.id} and ${inEvent(event)}
      and not (${isForHolder} and ${isWithheld}))`;
  return db
    .select({
      account: {
        ...getTableColumns(accounts),
        profile: profileIf(sql`(${wasSignedIn} or ${showsProfile(ctx)})`).as("shown_profile"),
      },
      link: discordLinks,
      extras: discordExtras,
      bound: parsedJson<string[]>(bound).as("bound"),
      attendance: parsedJson<Attendance[]>(attendance).as("attendance"),
    })
    .from(accounts)
    .leftJoin(
      discordLinks,
      allOf(
        eq(discordLinks.accountId, accounts.id),
        eq(discordLinks.eventId, event.id),
        not(allOf(isCaller, not(wasSignedIn), hasWithheld(ctx))),
      ),
    )
    .leftJoin(
      discordExtras,
      allOf(
        eq(discordExtras.accountId, accounts.id),
        eq(discordExtras.eventId, event.id),
        not(allOf(isForHolder, hasWithheld(ctx))),
      ),
    )
    .where(which);
}

function rolesOf({ account, link, extras, bound, attendance }: MemberRow): string[] {
  if (account.bannedAt !== null) return [];
  const places = attendance.filter(({ hasPlace }) => hasPlace);
  const shows = (role: string): boolean =>
    link?.method === "email" ? ROLES_BY_EMAIL.includes(role) : role !== HACKER;
  const roles = [
    ...(extras?.extraRoles ?? []),
    ...places.map(({ kind }) => kind).sort(),
    ...(account.emailVerifiedAt === null ? [] : bound.filter(shows).sort()),
    ...(places.some(({ checkedIn }) => checkedIn) ? [CHECKED_IN] : []),
  ];
  return [...new Set(roles)];
}

export function viewMember(row: MemberRow): Member {
  const { account, link, extras, attendance } = row;
  const weight = ({ hasPlace, kind }: Attendance): number => 2 * hasPlace + Number(kind === HACKER);
  const [main] = attendance.toSorted((a, b) => weight(b) - weight(a));
  const name = (key: "firstName" | "lastName"): string | null =>
    (main?.[key] ?? account.profile[key])?.toString() ?? null;
  return {
    accountId: account.id,
    registrationId: main?.id ?? null,
    email: account.email,
    firstName: name("firstName"),
    lastName: name("lastName"),
    roles: rolesOf(row),
    extraRoles: extras?.extraRoles ?? [],
    suffix: extras?.suffix ?? null,
    link: link && {
      discordId: link.discordId,
      username: link.username,
      method: link.method,
      linkedAt: link.linkedAt,
      syncedAt: link.syncedAt,
      syncError: link.syncError,
    },
  };
}

/** Picks the account that a Discord account is linked to at the event. */
export function linkedTo({ event }: EventContext, discordId: string | SQL): SQL {
  return sql`${accounts.id} = (select linked.account_id from ${discordLinks} as linked
    where linked.discord_id = ${discordId} and linked.event_id = ${event.id})`;
}

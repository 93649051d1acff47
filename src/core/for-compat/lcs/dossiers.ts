// All that an event knows of a person, for clients that show it as one record.

import { eq, gt, or, type SQL, sql } from "drizzle-orm";
import { type RowOf, selection } from "../../../platform/selection.ts";
import { allOf, inList, parsedJson } from "../../../platform/sql.ts";
import { inPages, type Pages, ROWS_PER_PAGE } from "../../../platform/streams.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import { belongsTo } from "../../features/accounts/directory.ts";
import { accountRefusals } from "../../features/accounts/refusals.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { codesSql, scanCountsSql } from "../../features/door/attendees.ts";
import { identities } from "../../features/identities/tables.ts";
import { selectionSql } from "../../features/search/selection.ts";
import type { EventContext, Preload } from "../../kernel/context.ts";
import type { Filter } from "../../kernel/filters/filter.ts";
import { filterRefusals } from "../../kernel/filters/refusals.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize, can, requireAccount, rolesAt } from "../../kernel/rights/authorize.ts";
import { accountIdOf } from "../../kernel/rights/caller.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import { type Answers, HACKER } from "../../model/forms/definition.ts";
import {
  type Read,
  type Registrant,
  registrationColumns,
} from "../../model/registrations/lookup.ts";
import { profileIf, showsProfile } from "../../model/registrations/ownership.ts";
import { type Registration, registrations } from "../../model/registrations/tables.ts";
import { type RegistrationView, viewRegistration } from "../../model/registrations/view.ts";
import { rolesSql, staffIdsSql } from "../shared/roles.ts";

/** This many fit in a Worker's memory with room to work on them. */
const MAX_PEOPLE = 20_000;

/** Less what the caller may not see. */
export interface Dossier {
  accountId: string;
  email: string;
  isOwn: boolean;
  profile: Answers;
  /** The caller's own are those in force. Another's include those that wait for a proof. */
  roles: string[];
  /** The hacker's, or else the oldest. */
  registration: RegistrationView | undefined;
  /** The same one whole, to judge a write against. Never show it. */
  stored: Registrant | undefined;
  /** The providers through which they sign in. */
  providers: string[];
  codes: string[];
  scanCounts: Record<string, number>;
  reimbursementCents: number | null;
}

/** The cents that the row of `registrations` in scope is reimbursed, or null if they are hidden. */
interface Amounts {
  own: SQL<number | null>;
  visibleTo(ctx: EventContext, isOwn: SQL): SQL<number | null>;
}

/** The adapter makes it, so that the core compiles without the travel feature. */
export interface DossierSource {
  amounts: Amounts;
  /** With this, `ownDossier` costs no round trip. */
  preloadOwn: Preload;
}

type Row = Omit<Dossier, "isOwn" | "registration" | "stored"> & { stored: Registration | null };

const providersSql = parsedJson<string[]>(sql`(
  select json_group_array(${identities.provider}) from ${identities}
  where ${identities.accountId} = ${accounts.id})`);

/** The caller's own is never one that is withheld from them. */
function isMainRegistration(eventId: SQL | string, callerId: SQL | string): SQL {
  return sql`${registrations.id} = (select main.id from ${registrations} as main
    where main.account_id = ${accounts.id} and main.event_id = ${eventId} and main.deleted_at is null
      and not (main.filed and ${accounts.emailVerifiedAt} is null and ${accounts.id} = ${callerId})
    order by main.kind <> ${HACKER}, main.id limit 1)`;
}

function selectRows(ctx: EventContext, { amounts }: DossierSource, where: SQL): Read<Row> {
  const eventId = ctx.event.id;
  const callerId = accountIdOf(ctx.caller) ?? "";
  const isOwn = eq(accounts.id, callerId);
  const isShown = showsProfile(ctx);
  const roles = parsedJson<string[]>(rolesSql(eventId));
  return ctx.db
    .select({
      accountId: sql<string>`${accounts.id}`.as("holder_id"),
      email: accounts.email,
      profile: profileIf(isShown).as("shown_profile"),
      roles: roles.as("roles"),
      providers: parsedJson<string[]>(sql`iif(${isShown}, ${providersSql}, '[]')`).as("providers"),
      stored: registrationColumns,
      codes: codesSql.as("codes"),
      scanCounts: scanCountsSql.as("scan_counts"),
      reimbursementCents: amounts.visibleTo(ctx, isOwn).as("reimbursement_cents"),
    })
    .from(accounts)
    .leftJoin(registrations, isMainRegistration(eventId, callerId))
    .where(where)
    .orderBy(accounts.id)
    .limit(ROWS_PER_PAGE);
}

function toDossier(ctx: EventContext, row: Row): Dossier {
  const { caller, event } = ctx;
  const stored = row.stored ? { ...row.stored, email: row.email } : undefined;
  const isOwn = row.accountId === accountIdOf(caller);
  const ownRoles = "roles" in caller ? rolesAt(caller.roles, event).map(({ role }) => role) : [];
  const othersRoles = can(ctx, all("roles:read")) ? row.roles : [];
  return {
    ...row,
    isOwn,
    stored,
    profile: isOwn || can(ctx, all("accounts:read")) ? row.profile : {},
    roles: isOwn ? ownRoles : ["hacker", ...othersRoles],
    registration: stored && viewRegistration(ctx, stored),
  };
}

/** What the context does not already know of the caller. */
const REMAINDER = {
  mainId: registrations.id,
  providers: providersSql,
  codes: codesSql,
  scanCounts: scanCountsSql,
};

type Remainder = RowOf<typeof REMAINDER> & Pick<Row, "reimbursementCents">;

export function dossierSource(amounts: Amounts): DossierSource {
  const selectRemainder = selection({ ...REMAINDER, reimbursementCents: amounts.own });
  return {
    amounts,
    preloadOwn: ({ db }, eventId, accountId) =>
      selectRemainder(
        db,
        sql`from ${accounts} left join ${registrations} on ${isMainRegistration(eventId, accountId)}
          where ${accounts.id} = ${accountId}`,
      ),
  };
}

export async function ownDossier(ctx: EventContext, source: DossierSource): Promise<Dossier> {
  authorize(ctx, self("registrations:read"));
  const { id, email, profile } = requireAccount(ctx);
  if (ctx.preloaded?.by !== source.preloadOwn) {
    const [row] = await selectRows(ctx, source, eq(accounts.id, id));
    return toDossier(ctx, found(row, accountRefusals.account_not_found));
  }
  const [{ mainId, ...remainder }] = ctx.preloaded.rows as [Remainder];
  const stored = ctx.own.find((own) => own.id === mainId) ?? null;
  return toDossier(ctx, { ...remainder, accountId: id, email, profile, roles: [], stored });
}

/** The caller's own, or that of someone who is registered at the event or holds a role there. */
export async function readDossier(
  ctx: EventContext,
  source: DossierSource,
  address: string,
): Promise<Dossier> {
  const email = normaliseEmail(address);
  if (email === requireAccount(ctx).email) return ownDossier(ctx, source);
  authorize(ctx, all("registrations:read"));
  const isThem = allOf(eq(accounts.email, email), or(belongsTo(ctx.event), holdsRole(ctx)));
  const [row] = await selectRows(ctx, source, isThem);
  return toDossier(ctx, found(row, accountRefusals.account_not_found));
}

function holdsRole(ctx: EventContext): SQL {
  return sql`${accounts.id} in (${staffIdsSql(ctx)})`;
}

/** Those with a registration that passes `filter`, and everyone who holds a role, oldest first. */
export async function* listDossiers(
  ctx: EventContext,
  source: DossierSource,
  filter: Filter,
): Pages<Dossier> {
  const { db } = ctx;
  const passes = await selectionSql(ctx, { filter });
  const isRegistered = sql`${accounts.id} in (
    select ${registrations.accountId} from ${registrations} where ${passes})`;
  const isWanted = or(isRegistered, can(ctx, all("roles:read")) ? holdsRole(ctx) : undefined);
  async function read(where: SQL): Promise<Dossier[]> {
    const [rows] = await db.batch([selectRows(ctx, source, where)]);
    return rows.map((row) => toDossier(ctx, row));
  }
  // Chosen by id first, or everyone's record would be put together only to be sorted.
  const first = await read(sql`${accounts.id} in (
    select id from ${accounts} where ${isWanted} order by id limit ${ROWS_PER_PAGE})`);
  yield first;
  const last = first[ROWS_PER_PAGE - 1];
  if (!last) return;

  // Read the remaining ids in one go, because each run of the filter may read the whole event.
  const rest = await db
    .select({ id: accounts.id })
    .from(accounts)
    .where(allOf(isWanted, gt(accounts.id, last.accountId)))
    .orderBy(accounts.id)
    .limit(MAX_PEOPLE);
  if (first.length + rest.length > MAX_PEOPLE) throw filterRefusals.pipeline_too_costly();
  const ids = rest.map(({ id }) => id);
  yield* inPages(ids, (some) => read(inList(accounts.id, some)));
}

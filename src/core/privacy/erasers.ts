import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Step } from "../../platform/batch.ts";
import { anyRow } from "../../platform/sql.ts";
import { apiTokens, roleBindings } from "../access/tables.ts";
import { accounts, revokedSessions } from "../accounts/tables.ts";
import { linkedCodes, scans } from "../attendance/tables.ts";
import type { Context } from "../context.ts";
import { discordExtras, discordLinks } from "../discord/tables.ts";
import { releaseLinks } from "../discord/triggers.ts";
import { discardFiles } from "../files/discard.ts";
import { idempotencyKeys } from "../idempotency/tables.ts";
import { identities, providerSessions, signInFlows } from "../identities/tables.ts";
import { subscribers } from "../interest-list/tables.ts";
import { judges } from "../judging/tables.ts";
import { awards } from "../leaderboard/tables.ts";
import { links } from "../links/tables.ts";
import { localMailbox, mailOptOuts } from "../mail/tables.ts";
import { listedPeople, localListEntries } from "../mailing-lists/tables.ts";
import { jobs } from "../outbox/tables.ts";
import { participations } from "../phases/tables.ts";
import { projects } from "../projects/tables.ts";
import { follows } from "../public-profiles/tables.ts";
import { NOTHING } from "../query/filter.ts";
import { savedFilters } from "../query/tables.ts";
import { registrationHistory, registrations } from "../registrations/tables.ts";
import { reviewHolds, reviewSkips, reviews } from "../review/tables.ts";
import { reimbursements, travelDistances } from "../travel/tables.ts";
import { webhooks } from "../webhooks/tables.ts";
import { anonymise } from "./anonymise.ts";
import type { Erased, Eraser } from "./eraser.ts";
import { ERASED_DOMAIN } from "./placeholder.ts";

const among = (value: SQLWrapper, subquery: SQL): SQL => sql`${value} in ${subquery}`;

const anyOf = (...conditions: SQL[]): SQL => sql`(${sql.join(conditions, sql` or `)})`;

/** Deletes the rows that meet any of the conditions. */
const drop = (table: SQLiteTable, ...conditions: SQL[]): SQL =>
  sql`delete from ${table} where ${anyOf(...conditions)}`;

const holdsAddress = (text: SQLWrapper, { accountIds }: Erased): SQL =>
  anyRow(accounts, among(accounts.id, accountIds), sql`instr(lower(${text}), ${accounts.email})`);

function theirJobs({ accountIds, addresses, registrationIds, eventIds }: Erased): SQL {
  const to = sql`${jobs.payload} ->> 'to'`;
  return anyOf(
    among(jobs.accountId, accountIds),
    among(to, addresses),
    among(sql`${jobs.payload} ->> 'registrationId'`, registrationIds),
    sql`(${among(jobs.eventId, eventIds)} and ${jobs.status} <> 'pending' and ${to} is not null)`,
  );
}

/** Every value that a path has had in the erased registrations' history. */
function everHeld(path: string, { registrationIds }: Erased): SQL {
  return sql`(select ${registrationHistory.snapshot} ->> ${path} from ${registrationHistory}
    where ${among(registrationHistory.registrationId, registrationIds)})`;
}

/** Mailing lists depend on saved filters, so one that cannot be mended is emptied, not deleted. */
function unnameInFilters({ db }: Context, { addresses, eventIds }: Erased): Step {
  const { filter, eventId } = savedFilters;
  const start = sql`instr(lower(${filter}), json_quote(email))`;
  const asTyped = sql`(select substr(${filter}, ${start}, length(email) + 2) from ${addresses} where ${start})`;
  const namesThem = sql`${asTyped} is not null`;
  const nobody = JSON.stringify(`nobody${ERASED_DOMAIN}`);
  return [
    db
      .update(savedFilters)
      .set({ filter: sql`replace(${filter}, ${asTyped}, ${nobody})` })
      .where(namesThem),
    db
      .update(savedFilters)
      .set({ filter: NOTHING })
      .where(anyOf(namesThem, sql`(${among(eventId, eventIds)} and instr(${filter}, '@'))`)),
  ];
}

/**
 * They run in this order, in one batch. Registrations and accounts come last, because the others
 * find their rows through them. A test fails if a table that refers to people is not named here.
 */
export const ERASERS = {
  files: { tables: [], steps: (ctx, { rows }) => discardFiles(ctx, rows) },
  mail: {
    tables: [localMailbox, mailOptOuts],
    steps: (_, erased) => [
      drop(
        localMailbox,
        among(localMailbox.to, erased.addresses),
        among(localMailbox.to, everHeld("$.email", erased)),
        among(localMailbox.to, everHeld("$.answers.guardianEmail", erased)),
        among(localMailbox.jobId, sql`(select ${jobs.id} from ${jobs} where ${theirJobs(erased)})`),
      ),
      drop(
        mailOptOuts,
        among(mailOptOuts.email, erased.addresses),
        among(mailOptOuts.scope, erased.eventIds),
      ),
    ],
  },
  // `listedPeople` holds no address. The sync that the erasure announces needs it to find the entry.
  mailingLists: {
    tables: [listedPeople, localListEntries],
    steps: (_, { addresses }) => drop(localListEntries, among(localListEntries.email, addresses)),
  },
  outbox: { tables: [jobs], steps: (_, erased) => drop(jobs, theirJobs(erased)) },
  links: {
    tables: [links],
    steps: (_, { addresses, accountIds, registrationIds }) =>
      drop(
        links,
        among(links.email, addresses),
        among(links.accountId, accountIds),
        among(sql`${links.data} ->> 'registrationId'`, registrationIds),
      ),
  },
  storedReplies: {
    tables: [idempotencyKeys],
    steps: (_, erased) =>
      drop(
        idempotencyKeys,
        among(idempotencyKeys.accountId, erased.accountIds),
        holdsAddress(idempotencyKeys.reply, erased),
      ),
  },
  interest: {
    tables: [subscribers],
    steps: (_, { addresses, eventIds }) =>
      drop(subscribers, among(subscribers.email, addresses), among(subscribers.eventId, eventIds)),
  },
  savedFilters: { tables: [savedFilters], steps: unnameInFilters },
  // Marks stay: they are numbers, given by or to someone who can no longer be named.
  review: {
    tables: [reviews, reviewHolds, reviewSkips],
    steps: (_, { accountIds }) => [
      drop(reviewHolds, among(reviewHolds.reviewerId, accountIds)),
      drop(reviewSkips, among(reviewSkips.reviewerId, accountIds)),
    ],
  },
  // Scans stay, for the counts.
  door: {
    tables: [scans, linkedCodes],
    steps: (_, { registrationIds }) =>
      drop(linkedCodes, among(linkedCodes.registrationId, registrationIds)),
  },
  // Amounts stay, for the accounts. A distance says where someone lives.
  travel: {
    tables: [reimbursements, travelDistances],
    steps: ({ db }, { registrationIds, eventIds }) => [
      db
        .update(reimbursements)
        .set({ meters: null })
        .where(among(reimbursements.registrationId, registrationIds)),
      drop(travelDistances, among(travelDistances.eventId, eventIds)),
    ],
  },
  phases: {
    tables: [participations],
    steps: (_, { registrationIds }) =>
      drop(participations, among(participations.registrationId, registrationIds)),
  },
  contest: {
    tables: [projects, judges, awards, follows],
    steps: ({ db }, { accountIds }) => {
      const makers = sql`json_each(${projects.makerIds})`;
      return [
        db
          .update(projects)
          .set({
            makerIds: sql`(select json_group_array(value) from ${makers} where value not in ${accountIds})`,
          })
          .where(sql`exists (select 1 from ${makers} where value in ${accountIds})`),
        drop(judges, among(judges.accountId, accountIds)),
        drop(awards, among(awards.accountId, accountIds)),
        drop(follows, among(follows.followerId, accountIds), among(follows.followedId, accountIds)),
      ];
    },
  },
  // A link's Discord id stays until a job has taken back the roles that it was given.
  discord: {
    tables: [discordLinks, discordExtras],
    steps: (ctx, { accountIds, eventIds }) => [
      releaseLinks(
        ctx,
        anyOf(among(discordLinks.accountId, accountIds), among(discordLinks.eventId, eventIds)),
      ),
      drop(
        discordExtras,
        among(discordExtras.accountId, accountIds),
        among(discordExtras.eventId, eventIds),
      ),
    ],
  },
  webhooks: {
    tables: [webhooks],
    steps: ({ db }, { accountIds }) =>
      db.update(webhooks).set({ keeperId: null }).where(among(webhooks.keeperId, accountIds)),
  },
  identities: {
    tables: [identities, providerSessions, signInFlows],
    steps: (_, { accountIds }) =>
      [identities, providerSessions, signInFlows].map((table) =>
        drop(table, among(table.accountId, accountIds)),
      ),
  },
  access: {
    tables: [roleBindings, apiTokens, revokedSessions],
    steps: (_, { accountIds }) =>
      [roleBindings, apiTokens, revokedSessions].map((table) =>
        drop(table, among(table.accountId, accountIds)),
      ),
  },
  registrations: { tables: [registrations, registrationHistory], steps: anonymise },
  accounts: {
    tables: [accounts],
    steps: (_, { accountIds }) => drop(accounts, among(accounts.id, accountIds)),
  },
} satisfies Record<string, Eraser>;

/** The steps of every eraser. They check no right. */
export function erasure(ctx: Context, erased: Erased): Step {
  return Object.values<Eraser>(ERASERS).map(({ steps }) => steps(ctx, erased));
}

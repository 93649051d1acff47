import { eq, isNull, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { allOf } from "../../platform/sql.ts";
import { requireSession } from "../access/authorize.ts";
import { apiTokens } from "../access/tables.ts";
import { readRecords, type SessionRecord } from "../accounts/session-records.ts";
import type { Account } from "../accounts/tables.ts";
import { type AccountView, viewAccount } from "../accounts/view.ts";
import { checkpoints, scans } from "../attendance/tables.ts";
import { atEvent, type Context } from "../context.ts";
import { type DiscordLink, discordLinks } from "../discord/tables.ts";
import { loadEvents } from "../events/lookup.ts";
import { selectIdentities } from "../identities/linking.ts";
import type { Identity } from "../identities/tables.ts";
import { type Subscriber, subscribers } from "../interest-list/tables.ts";
import { awards } from "../leaderboard/tables.ts";
import { mailOptOuts } from "../mail/tables.ts";
import { participations } from "../phases/tables.ts";
import { follows } from "../public-profiles/tables.ts";
import { found } from "../refusals.ts";
import { historyRead, type Version } from "../registrations/history.ts";
import { type Registrant, selectRegistrants } from "../registrations/lookup.ts";
import { registrations } from "../registrations/tables.ts";
import { type RegistrationView, viewRegistration } from "../registrations/view.ts";
import { teams } from "../teams/tables.ts";
import { isDisclosed } from "../travel/amounts.ts";
import { reimbursements } from "../travel/tables.ts";

const WHOLE_HISTORY = { limit: 100_000 };

export interface OwnData {
  account: AccountView;
  roles: readonly { role: string; eventId: string | null }[];
  sessions: SessionRecord[];
  identities: Identity[];
  discord: Pick<DiscordLink, "eventId" | "discordId" | "username" | "method" | "linkedAt">[];
  apiTokens: { id: string; name: string; createdAt: number }[];
  registrations: (RegistrationView & {
    event: { id: string; slug: string; name: string };
    history: Version[];
  })[];
  teams: { id: string; eventId: string; name: string }[];
  scans: { registrationId: string | null; checkpoint: string | null; scannedAt: number }[];
  awards: { eventId: string; place: number | null; points: number }[];
  reimbursements: { registrationId: string; amountCents: number; meters: number | null }[];
  phases: { phaseId: string; registrationId: string; readableData: Record<string, unknown> }[];
  following: { accountId: string; createdAt: number }[];
  subscriptions: Subscriber[];
  unsubscribed: { eventId: string | null; createdAt: number }[];
}

type Records = Omit<OwnData, "account" | "roles" | "sessions" | "registrations">;

async function recordsOf(
  ctx: Context,
  account: Account,
): Promise<Records & { registrants: Registrant[] }> {
  const { db } = ctx;
  const theirs = eq(registrations.accountId, account.id);
  const ofTheirs = (column: SQLWrapper): SQL =>
    sql`(select ${column} from ${registrations} where ${theirs})`;
  // Anyone can sign up with an address, so what is filed under it waits for proof.
  const provenAddress = account.emailVerifiedAt === null ? "" : account.email;
  const reads = {
    registrants: selectRegistrants(ctx, theirs),
    identities: selectIdentities(ctx, account.id),
    discord: db
      .select({
        eventId: discordLinks.eventId,
        discordId: discordLinks.discordId,
        username: discordLinks.username,
        method: discordLinks.method,
        linkedAt: discordLinks.linkedAt,
      })
      .from(discordLinks)
      .where(eq(discordLinks.accountId, account.id)),
    apiTokens: db
      .select({ id: apiTokens.id, name: apiTokens.name, createdAt: apiTokens.createdAt })
      .from(apiTokens)
      .where(eq(apiTokens.accountId, account.id)),
    teams: db
      .select({ id: teams.id, eventId: teams.eventId, name: teams.name })
      .from(teams)
      .where(sql`${teams.id} in ${ofTheirs(registrations.teamId)}`),
    scans: db
      .select({
        registrationId: scans.registrationId,
        checkpoint: checkpoints.name,
        scannedAt: scans.scannedAt,
      })
      .from(scans)
      .leftJoin(checkpoints, eq(checkpoints.id, scans.checkpointId))
      .where(
        allOf(
          sql`${scans.registrationId} in ${ofTheirs(registrations.id)}`,
          isNull(scans.undoneAt),
        ),
      ),
    awards: db.select().from(awards).where(eq(awards.accountId, account.id)),
    reimbursements: db
      .select()
      .from(reimbursements)
      .where(
        allOf(sql`${reimbursements.registrationId} in ${ofTheirs(registrations.id)}`, isDisclosed),
      ),
    // A row with nothing for them to read might betray a result that has not been released.
    phases: db
      .select()
      .from(participations)
      .where(
        sql`${participations.registrationId} in ${ofTheirs(registrations.id)} and readable_data <> '{}'`,
      ),
    following: db
      .select({ accountId: follows.followedId, createdAt: follows.createdAt })
      .from(follows)
      .where(eq(follows.followerId, account.id)),
    subscriptions: db.select().from(subscribers).where(eq(subscribers.email, provenAddress)),
    unsubscribed: db
      .select({
        eventId: sql<string | null>`nullif(${mailOptOuts.scope}, '')`,
        createdAt: mailOptOuts.createdAt,
      })
      .from(mailOptOuts)
      .where(eq(mailOptOuts.email, provenAddress)),
  };
  const results = await db.batch(Object.values(reads));
  return Object.fromEntries(Object.keys(reads).map((name, index) => [name, results[index]])) as {
    [Name in keyof typeof reads]: Awaited<(typeof reads)[Name]>;
  };
}

async function withHistories(
  ctx: Context,
  registrants: Registrant[],
): Promise<OwnData["registrations"]> {
  const eventIds = new Set(registrants.map(({ eventId }) => eventId));
  const events = await loadEvents(
    ctx,
    [...eventIds].map((id) => ({ id })),
  );
  const reads = registrants.map((registrant) => {
    const event = found(
      events.find(({ id }) => id === registrant.eventId),
      "event_not_found",
    );
    const there = atEvent(ctx, event);
    const view = viewRegistration(there, registrant, "applicant");
    return { event, view, history: historyRead(there, registrant, "applicant", WHOLE_HISTORY) };
  });
  const histories = await ctx.db.batch(reads.map(({ history }) => history.lookup));
  return reads.map(({ event: { id, slug, name }, view, history }, index) => ({
    ...view,
    event: { id, slug, name },
    history: history.conclude(histories[index] ?? []).items,
  }));
}

/** All that is kept about the caller, at every event, less what no applicant may see of themselves. */
export async function ownData(ctx: Context): Promise<OwnData> {
  const { account, roles } = requireSession(ctx);
  const [{ registrants, ...records }, sessions] = await Promise.all([
    recordsOf(ctx, account),
    readRecords(ctx, account.id),
  ]);
  return {
    ...records,
    account: viewAccount(account),
    roles,
    sessions,
    registrations: await withHistories(ctx, registrants),
  };
}

import { asc, eq, ne, sql } from "drizzle-orm";
import { guard } from "../../platform/batch.ts";
import type { Runtime } from "../../platform/runtime.ts";
import { allOf, anyRow, insertSelect } from "../../platform/sql.ts";
import { requireSession } from "../access/authorize.ts";
import { LONGEST_SESSION, stillSignedIn } from "../accounts/end-sessions.ts";
import { hasSignIn } from "../accounts/fields.ts";
import { addressProven } from "../accounts/proof.ts";
import { accounts, revokedSessions } from "../accounts/tables.ts";
import type { Context } from "../context.ts";
import { syncDiscordOf } from "../discord/triggers.ts";
import { CURRENT_EVENT, lookUpEvent } from "../events/lookup.ts";
import { found, Refusal } from "../refusals.ts";
import { type Read, selectOwnRegistrations } from "../registrations/lookup.ts";
import { addressOf, attachIdentity, isIdentity } from "./attach.ts";
import { fillApplication } from "./draft.ts";
import type { Flow } from "./flows.ts";
import { dropUnprovidedRoles } from "./provided-roles.ts";
import { type Identity, identities, providerSessions } from "./tables.ts";

/** It checks no right. */
export function selectIdentities({ db }: Runtime, accountId: string): Read<Identity> {
  return db
    .select()
    .from(identities)
    .where(eq(identities.accountId, accountId))
    .orderBy(asc(identities.id));
}

export function listIdentities(ctx: Context): Promise<Identity[]> {
  return selectIdentities(ctx, requireSession(ctx).account.id);
}

/** Ends what `beginLink` began. The provider's address need not be the account's. */
export async function linkByFlow(ctx: Context, flow: Flow): Promise<Identity> {
  const { db } = ctx;
  const { account } = requireSession(ctx);
  if (!flow.links) throw new Refusal("invalid_state");
  const { name, fillsApplication } = flow.provider;
  const person = await flow.person();
  const arrival = { provider: name, person };
  const where = lookUpEvent(ctx, CURRENT_EVENT);
  const [, [identity], eventRows, own = []] = await db.batch([
    [
      stillSignedIn(account),
      person.vouched && addressOf(person) === account.email && addressProven(ctx, account.email),
      attachIdentity(ctx, account.id, arrival, undefined),
    ],
    db.select().from(identities).where(isIdentity(arrival)),
    fillsApplication && where.lookup,
    fillsApplication && selectOwnRegistrations(ctx, where.eventId, account.id),
  ]);
  const event = fillsApplication && where.conclude(eventRows);
  if (event) await fillApplication({ ...ctx, event, own }, person, undefined);
  return found(identity, "identity_not_found");
}

/** The roles that it gave go with it, and so do the other sessions that it opened. */
export async function unlinkIdentity(ctx: Context, id: string): Promise<void> {
  const { db, now } = ctx;
  const { account, sessionId } = requireSession(ctx);
  const isIt = allOf(eq(identities.id, id), eq(identities.accountId, account.id));
  const openedByIt = allOf(
    eq(providerSessions.accountId, account.id),
    eq(providerSessions.identityId, id),
  );
  await db.batch([
    guard(anyRow(identities, isIt), new Refusal("identity_not_found")),
    insertSelect(
      revokedSessions,
      { id: providerSessions.id, accountId: account.id, expiresAt: now + LONGEST_SESSION },
      sql`from ${providerSessions} where ${openedByIt} and ${ne(providerSessions.id, sessionId)}
        on conflict do nothing`,
    ),
    db.delete(providerSessions).where(openedByIt),
    db.delete(identities).where(isIt),
    guard(anyRow(accounts, eq(accounts.id, account.id), hasSignIn), new Refusal("last_sign_in")),
    dropUnprovidedRoles(ctx, account.id),
    syncDiscordOf(ctx, account.id),
  ]);
}

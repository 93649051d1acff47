import { asc, eq, ne, sql } from "drizzle-orm";
import { guard } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf, anyRow, insertSelect } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { requireSession } from "../../kernel/rights/authorize.ts";
import { CURRENT_EVENT, lookUpEvent } from "../../model/events/lookup.ts";
import { accountChangedStep } from "../../model/notify/account.ts";
import { type Read, selectOwnRegistrations } from "../../model/registrations/lookup.ts";
import { byReach } from "../../model/registrations/ownership.ts";
import { LONGEST_SESSION, stillSignedInStep } from "../accounts/end-sessions.ts";
import { hasSignIn } from "../accounts/fields.ts";
import { proveAddressStep } from "../accounts/proof.ts";
import { accounts, revokedSessions } from "../accounts/tables.ts";
import { addressOf, attachIdentityStep, isIdentity } from "./attach.ts";
import { fillApplicationUnchecked } from "./draft.ts";
import type { Flow } from "./flows.ts";
import { dropUnprovidedRolesStep } from "./provided-roles.ts";
import { identityRefusals } from "./refusals.ts";
import { type Identity, identities, providerSessions } from "./tables.ts";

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
  if (!flow.links) throw identityRefusals.invalid_state();
  const { name, fillsApplication } = flow.provider;
  const person = await flow.person();
  const arrival = { provider: name, person };
  const where = lookUpEvent(ctx, CURRENT_EVENT);
  const [, [identity], eventRows, own = []] = await db.batch([
    [
      stillSignedInStep(account),
      person.vouched && addressOf(person) === account.email && proveAddressStep(ctx, account.email),
      attachIdentityStep(ctx, account.id, arrival, undefined),
    ],
    db.select().from(identities).where(isIdentity(arrival)),
    fillsApplication && where.lookup,
    fillsApplication && selectOwnRegistrations(ctx, where.eventId, account.id),
  ]);
  const event = fillsApplication && where.conclude(eventRows);
  if (event)
    await fillApplicationUnchecked(
      { ...ctx, event, ...byReach(ctx.caller, own) },
      person,
      undefined,
    );
  return found(identity, identityRefusals.identity_not_found);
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
    guard(anyRow(identities, isIt), identityRefusals.identity_not_found()),
    insertSelect(
      revokedSessions,
      { id: providerSessions.id, accountId: account.id, expiresAt: now + LONGEST_SESSION },
      sql`from ${providerSessions} where ${openedByIt} and ${ne(providerSessions.id, sessionId)}
        on conflict do nothing`,
    ),
    db.delete(providerSessions).where(openedByIt),
    db.delete(identities).where(isIt),
    guard(
      anyRow(accounts, eq(accounts.id, account.id), hasSignIn),
      identityRefusals.last_sign_in(),
    ),
    dropUnprovidedRolesStep(ctx, account.id),
    accountChangedStep(ctx, account.id),
  ]);
}

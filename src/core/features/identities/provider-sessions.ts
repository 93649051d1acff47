import { eq } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { decrypt, encrypt } from "../../../platform/encryption.ts";
import { ServiceError } from "../../../platform/errors.ts";
import { isRejection, type ProvidedRole } from "../../../services/sign-in/provider.ts";
import { providerNamed, readyProvider } from "../../../services/sign-in/providers.ts";
import type { Context } from "../../kernel/context.ts";
import { trustedTarget } from "../../kernel/redirects.ts";
import { refusals } from "../../kernel/refusals.ts";
import { requireSession } from "../../kernel/rights/authorize.ts";
import type { Read } from "../../model/registrations/lookup.ts";
import { readRefreshToken, revokeSessionStep } from "../accounts/end-sessions.ts";
import { deleteRecord } from "../accounts/session-records.ts";
import { refreshSession, type Session, type SessionTerms } from "../accounts/sessions.ts";
import { followProvidedRolesStep } from "./provided-roles.ts";
import { PROVIDER_TOKEN } from "./sign-in.ts";
import { type Identity, identities, providerSessions } from "./tables.ts";

interface Opener {
  identity: Identity;
  encrypted: string | null;
}

function selectOpener({ db }: Context, sessionId: string): Read<Opener> {
  return db
    .select({ identity: identities, encrypted: providerSessions.encryptedRefreshToken })
    .from(providerSessions)
    .innerJoin(identities, eq(identities.id, providerSessions.identityId))
    .where(eq(providerSessions.id, sessionId));
}

function endHereStep(ctx: Context, accountId: string, sessionId: string): Step {
  return [
    revokeSessionStep(ctx, accountId, sessionId),
    ctx.db.delete(providerSessions).where(eq(providerSessions.id, sessionId)),
  ];
}

function setRolesStep(ctx: Context, identity: Identity, roles: ProvidedRole[]): Step {
  return [
    ctx.db.update(identities).set({ roles, usedAt: ctx.now }).where(eq(identities.id, identity.id)),
    followProvidedRolesStep(ctx, identity.accountId, identity, roles),
  ];
}

/** A provider that no longer knows the session may have shut its owner out, so their roles go too. */
async function recheck(
  ctx: Context,
  sessionId: string,
  identity: Identity,
  encrypted: string,
): Promise<void> {
  const { db, env, settings } = ctx;
  const token = await decrypt(settings, PROVIDER_TOKEN, encrypted);
  const keep = async (renewed: string): Promise<void> => {
    await db
      .update(providerSessions)
      .set({ encryptedRefreshToken: await encrypt(settings, PROVIDER_TOKEN, renewed) })
      .where(eq(providerSessions.id, sessionId));
  };
  const asking =
    token && providerNamed(env, identity.provider)?.recheck?.(token, identity.subject, keep);
  const person =
    asking && (await asking.catch((error) => (isRejection(error) ? null : Promise.reject(error))));
  if (!person) {
    await db.batch([
      endHereStep(ctx, identity.accountId, sessionId),
      setRolesStep(ctx, identity, []),
    ]);
    throw refusals.token_revoked({ message: "The provider has ended this session." });
  }
  await db.batch([setRolesStep(ctx, identity, person.roles)]);
}

/**
 * Refreshes any session. One that a provider opened is put to that provider first, so an outage
 * there costs the client nothing but a retry with the same token.
 */
export async function refreshWithProvider(
  ctx: Context,
  refreshToken: string,
  terms: SessionTerms,
): Promise<Session> {
  const { sid, provided } = await readRefreshToken(ctx, refreshToken);
  const [opener] = provided ? await selectOpener(ctx, sid) : [];
  if (opener?.encrypted) await recheck(ctx, sid, opener.identity, opener.encrypted);
  return refreshSession(ctx, refreshToken, terms);
}

interface Leaving {
  /** Names the session. Without it, the caller's own is meant. */
  refreshToken?: string | undefined;
  /** Where the provider sends the browser afterwards. It must be registered there. */
  redirectTo?: string | undefined;
}

/** Ends a session, and returns the page that ends it at its provider too, if there is one. */
export async function logOutWithProvider(
  ctx: Context,
  { refreshToken, redirectTo }: Leaving,
): Promise<{ logoutUrl: string | null }> {
  const target =
    redirectTo === undefined ? undefined : trustedTarget(ctx, "redirectTo", redirectTo);
  const { sub, sid } =
    refreshToken === undefined
      ? { sub: requireSession(ctx).account.id, sid: requireSession(ctx).sessionId }
      : await readRefreshToken(ctx, refreshToken);
  const [[opener]] = await ctx.db.batch([selectOpener(ctx, sid), endHereStep(ctx, sub, sid)]);
  ctx.defer(deleteRecord(ctx, sub, sid));

  const provider = opener && readyProvider(ctx.env, opener.identity.provider);
  const token =
    opener?.encrypted && (await decrypt(ctx.settings, PROVIDER_TOKEN, opener.encrypted));
  // The session has ended here, whatever the provider makes of it.
  const logFailure = (error: unknown): undefined => {
    if (!(error instanceof ServiceError)) throw error;
    ctx.log.warn("logout did not reach the provider", { cause: error.message });
  };
  if (token && provider?.revoke) ctx.defer(provider.revoke(token).catch(logFailure));
  return { logoutUrl: (await provider?.endSessionUrl?.(target?.href).catch(logFailure)) ?? null };
}

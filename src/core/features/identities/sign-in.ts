import { eq, not, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { encrypt } from "../../../platform/encryption.ts";
import { newId } from "../../../platform/ids.ts";
import { anyRow } from "../../../platform/sql.ts";
import { DAY } from "../../../platform/time.ts";
import { GOOGLE, readGoogleIdToken } from "../../../services/sign-in/google.ts";
import type { Person, Provider } from "../../../services/sign-in/provider.ts";
import type { ScopedContext } from "../../kernel/context.ts";
import { trustedTarget } from "../../kernel/redirects.ts";
import { refusals } from "../../kernel/refusals.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { ipOf } from "../../kernel/throttle/subjects.ts";
import { throttleStep } from "../../kernel/throttle/throttle.ts";
import { accountIdAt, ensureAccountStep } from "../../model/addresses/account.ts";
import { CURRENT_EVENT, lookUpEvent } from "../../model/events/lookup.ts";
import { rolesOfPerson } from "../../model/identify/held-roles.ts";
import { selectOwnRegistrations } from "../../model/registrations/lookup.ts";
import { notBannedStep, offerAccountLinkStep } from "../accounts/account-links.ts";
import { commitForAccountUnchecked, proveAddressStep } from "../accounts/proof.ts";
import { type Session, type SessionTerms, startSessionUnchecked } from "../accounts/sessions.ts";
import { type Account, accounts } from "../accounts/tables.ts";
import { addressOf, attachIdentityStep, isIdentity } from "./attach.ts";
import { fillApplicationUnchecked } from "./draft.ts";
import { type Callback, type Flow, orRefusal, requireProvider, takeFlow } from "./flows.ts";
import { identityRefusals } from "./refusals.ts";
import { identities, providerSessions } from "./tables.ts";

export const PROVIDER_TOKEN = "provider-refresh-token";

export interface SignInTerms extends SessionTerms {
  /** The form of the draft that a provider fills in. By default, the event's first. */
  form?: string | undefined;
}

/** An identity seen for the first time makes an account, or joins the one that it can prove. */
function firstArrivalStep(ctx: ScopedContext, email: string, { vouched }: Person): Step {
  const isFree = not(anyRow(accounts, eq(accounts.email, email)));
  return [
    throttleStep(ctx, LIMITS.signUpsFromIp, ipOf(ctx)),
    !vouched && guard(isFree, identityRefusals.email_not_vouched()),
    ensureAccountStep(ctx, email),
    vouched ? proveAddressStep(ctx, email) : offerAccountLinkStep(ctx, "verify-email", email),
  ];
}

function laterArrivalStep(ctx: ScopedContext, account: Account, isIt: SQL, person: Person): Step {
  const stillOpensIt = anyRow(
    identities,
    isIt,
    eq(identities.accountId, accountIdAt(account.email)),
  );
  const provesIt = person.vouched && addressOf(person) === account.email;
  return [
    guard(stillOpensIt, refusals.token_revoked()),
    provesIt && proveAddressStep(ctx, account.email, account),
  ];
}

/** A cookie is never refreshed, so staff go back to their provider daily to keep their roles. */
function limitedFor({ roles }: Person, terms: SessionTerms): SessionTerms & { sessionMs: number } {
  const asked = terms.sessionMs ?? terms.accessMs;
  return { ...terms, sessionMs: roles.length > 0 ? Math.min(asked, DAY) : asked };
}

async function admit(
  ctx: ScopedContext,
  provider: Pick<Provider, "name" | "fillsApplication">,
  person: Person,
  asked: SignInTerms,
): Promise<Session> {
  const { db, now } = ctx;
  const arrival = { provider: provider.name, person };
  const isIt = isIdentity(arrival);
  const where = lookUpEvent(ctx, ctx.event ? { id: ctx.event.id } : CURRENT_EVENT);
  const owner = sql`(select ${identities.accountId} from ${identities} where ${isIt})`;
  const [[known], eventRows, own] = await db.batch([
    db
      .select({ identity: identities, account: accounts })
      .from(identities)
      .innerJoin(accounts, eq(accounts.id, identities.accountId))
      .where(isIt),
    provider.fillsApplication && where.lookup,
    provider.fillsApplication && selectOwnRegistrations(ctx, where.eventId, owner),
  ]);
  const email = known?.account.email ?? addressOf(person);
  if (email === undefined) throw identityRefusals.provider_gave_no_email();

  const terms = limitedFor(person, asked);
  const sessionId = newId(now);
  const account = await commitForAccountUnchecked(ctx, email, [
    known
      ? laterArrivalStep(ctx, known.account, isIt, person)
      : firstArrivalStep(ctx, email, person),
    notBannedStep(email),
    attachIdentityStep(ctx, accountIdAt(email), arrival, known?.identity),
    db.insert(providerSessions).values({
      id: sessionId,
      accountId: accountIdAt(email),
      identityId: sql`(select ${identities.id} from ${identities} where ${isIt})`,
      encryptedRefreshToken:
        person.refreshToken && (await encrypt(ctx.settings, PROVIDER_TOKEN, person.refreshToken)),
      expiresAt: now + terms.sessionMs,
    }),
  ]);

  const event = provider.fillsApplication && own?.length === 0 && where.conclude(eventRows);
  if (event) {
    const roles = rolesOfPerson([]);
    const caller = { kind: "session", account, sessionId, roles } as const;
    await fillApplicationUnchecked(
      { ...ctx, caller, event, own: [], withheld: [] },
      person,
      asked.form,
    );
  }
  return startSessionUnchecked(ctx, account, terms, sessionId);
}

export async function signInByFlow(
  ctx: ScopedContext,
  flow: Flow,
  terms: SignInTerms,
): Promise<Session> {
  if (flow.links) throw identityRefusals.invalid_state();
  return admit(ctx, flow.provider, await flow.person(), terms);
}

/** Ends what `beginSignIn` began. */
export async function finishSignIn(
  ctx: ScopedContext,
  name: string,
  callback: Callback,
  terms: SignInTerms,
): Promise<{ session: Session; redirectTo: string | undefined }> {
  const flow = await takeFlow(ctx, name, callback);
  return { session: await signInByFlow(ctx, flow, terms), redirectTo: flow.redirectTo };
}

/**
 * For a site that links straight to the provider, so that its code comes with no state. Nothing
 * ties such a code to a browser: never put the session that it gives into a cookie that we accept.
 */
export async function signInByBareCode(
  ctx: ScopedContext,
  name: string,
  grant: { code: string; callbackUrl: string },
  terms: SignInTerms,
): Promise<Session> {
  const provider = requireProvider(ctx, name);
  if (!provider.takesBareCode) throw identityRefusals.invalid_state();
  trustedTarget(ctx, "callbackUrl", grant.callbackUrl, { absolute: true });
  await ctx.db.batch([throttleStep(ctx, LIMITS.providerFlowsFromIp, ipOf(ctx))]);
  return admit(ctx, provider, await orRefusal(provider.exchange(grant)), terms);
}

/** With `staffOnly`, someone outside the staff domain is refused and gets no account. */
export async function signInByGoogleIdToken(
  ctx: ScopedContext,
  { idToken, nonce, staffOnly }: { idToken: string; nonce?: string; staffOnly?: boolean },
  terms: SessionTerms,
): Promise<Session> {
  const person = await orRefusal(readGoogleIdToken(ctx.env, idToken, nonce));
  if (staffOnly && person.roles.length === 0) throw identityRefusals.not_staff_domain();
  return admit(ctx, { name: GOOGLE }, person, terms);
}

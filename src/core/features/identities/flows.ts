import { eq, gt, isNull, lt, or, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { deriveKey, digest, randomSecret } from "../../../platform/secrets.ts";
import { allOf } from "../../../platform/sql.ts";
import { MINUTE } from "../../../platform/time.ts";
import {
  isRejection,
  type Person,
  type Proofs,
  type Provider,
} from "../../../services/sign-in/provider.ts";
import { providerNamed, readyProviders } from "../../../services/sign-in/providers.ts";
import { deleteSome } from "../../kernel/clean-up.ts";
import type { Context } from "../../kernel/context.ts";
import { trustedTarget } from "../../kernel/redirects.ts";
import { found } from "../../kernel/refusals.ts";
import { requireSession } from "../../kernel/rights/authorize.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { ipOf } from "../../kernel/throttle/subjects.ts";
import { throttleStep } from "../../kernel/throttle/throttle.ts";
import { confirmPasswordStep } from "../accounts/recovery.ts";
import { identityRefusals } from "./refusals.ts";
import { providerSessions, signInFlows } from "./tables.ts";

export const FLOW_LASTS = 15 * MINUTE;

export interface FlowRequest {
  /** Where the provider sends the browser back to. */
  callbackUrl: string;
  /** Handed back at the end, as it was given. */
  redirectTo?: string | undefined;
  /** A secret that only the visitor's browser holds. The callback must bring the same. */
  browserKey?: string | undefined;
}

/** What the provider sent back. */
export interface Callback {
  state: string;
  code?: string | undefined;
  iss?: string | undefined;
  browserKey?: string | undefined;
}

/** A flow whose state has been matched and used up. */
export interface Flow {
  provider: Provider;
  redirectTo: string | undefined;
  /** It links an identity to the caller's account, and signs nobody in. */
  links: boolean;
  /** Trades the code. */
  person(): Promise<Person>;
}

export function listProviders({ env }: Runtime): Pick<Provider, "name" | "label">[] {
  return readyProviders(env).map(({ name, label }) => ({ name, label }));
}

export function requireProvider({ env }: Runtime, name: string): Provider {
  return found(providerNamed(env, name), identityRefusals.provider_not_found);
}

/** Tells a code or token that is no good from a provider that is down. */
export function orRefusal<Result>(asking: Promise<Result>): Promise<Result> {
  return asking.catch((error: unknown) => {
    throw isRejection(error)
      ? identityRefusals.provider_refused({ message: error.message })
      : error;
  });
}

/** They follow from the state and the deployment's secret, so the database holds neither. */
function proofsOf({ settings }: Runtime, state: string): Proofs {
  const derive = (name: string): string =>
    deriveKey(settings, `sign-in:${name}:${state}`).toString("base64url");
  return { verifier: derive("verifier"), nonce: derive("nonce") };
}

async function begin(
  ctx: Context,
  name: string,
  { callbackUrl, redirectTo, browserKey }: FlowRequest,
  linking?: { accountId: string; confirmed: Step },
): Promise<{ url: string }> {
  const provider = requireProvider(ctx, name);
  trustedTarget(ctx, "callbackUrl", callbackUrl, { absolute: true });
  if (redirectTo !== undefined) trustedTarget(ctx, "redirectTo", redirectTo);
  const state = randomSecret();
  const url = await provider.authorizationUrl({ callbackUrl, state, ...proofsOf(ctx, state) });
  await ctx.db.batch([
    linking?.confirmed,
    throttleStep(ctx, LIMITS.providerFlowsFromIp, ipOf(ctx)),
    ctx.db.insert(signInFlows).values({
      stateHash: digest(state),
      provider: name,
      callbackUrl,
      redirectTo,
      browserHash: browserKey === undefined ? null : digest(browserKey),
      accountId: linking?.accountId,
      expiresAt: ctx.now + FLOW_LASTS,
    }),
  ]);
  return { url };
}

/** The provider's page to send the browser to. */
export function beginSignIn(
  ctx: Context,
  name: string,
  request: FlowRequest,
): Promise<{ url: string }> {
  return begin(ctx, name, request);
}

/**
 * Needs the password, if there is one. Otherwise a stolen session could add a lasting way to sign
 * in.
 */
export async function beginLink(
  ctx: Context,
  name: string,
  request: Omit<FlowRequest, "browserKey"> & { currentPassword?: string | undefined },
): Promise<{ url: string }> {
  const { account } = requireSession(ctx);
  const confirmed = await confirmPasswordStep(ctx, account, request.currentPassword);
  return begin(ctx, name, request, { accountId: account.id, confirmed });
}

/** Uses the state up, if it was given to this browser or, for a link, to this person. */
export async function takeFlow(ctx: Context, name: string, callback: Callback): Promise<Flow> {
  const { caller, db, now } = ctx;
  const { state, code, iss, browserKey } = callback;
  const provider = requireProvider(ctx, name);
  const browserHash = browserKey === undefined ? null : digest(browserKey);
  const isTheirs = or(
    allOf(isNull(signInFlows.accountId), sql`${signInFlows.browserHash} is ${browserHash}`),
    caller.kind === "session" ? eq(signInFlows.accountId, caller.account.id) : undefined,
  );
  const [taken] = await db
    .delete(signInFlows)
    .where(
      allOf(
        eq(signInFlows.stateHash, digest(state)),
        eq(signInFlows.provider, name),
        gt(signInFlows.expiresAt, now),
        isTheirs,
      ),
    )
    .returning();
  const { callbackUrl, redirectTo, accountId } = found(taken, identityRefusals.invalid_state);
  return {
    provider,
    redirectTo: redirectTo ?? undefined,
    links: accountId !== null,
    async person() {
      if (!code) throw identityRefusals.provider_refused();
      return orRefusal(provider.exchange({ code, iss, callbackUrl, ...proofsOf(ctx, state) }));
    },
  };
}

export async function forgetOldSignIns(runtime: Runtime): Promise<void> {
  await deleteSome(runtime, signInFlows, lt(signInFlows.expiresAt, runtime.now));
  await deleteSome(runtime, providerSessions, lt(providerSessions.expiresAt, runtime.now));
}

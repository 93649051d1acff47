import { eq, gt, not, sql } from "drizzle-orm";
import { newId } from "../../../platform/ids.ts";
import { repeatable } from "../../../platform/outage.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import { refusals } from "../../kernel/refusals.ts";
import { requireSession } from "../../kernel/rights/authorize.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { notThrottledStep, spendStep } from "../../kernel/throttle/throttle.ts";
import { accessTokens, refreshTokens } from "../../model/identify/access-tokens.ts";
import { identifySession } from "../../model/identify/identify.ts";
import { LONGEST_SESSION, readRefreshToken, revokeSessionStep } from "./end-sessions.ts";
import { describeSession, touchRecord, writeRecord } from "./session-records.ts";
import { type Account, sessionRotations } from "./tables.ts";

/** What an entrance chooses about the sessions that it starts. */
export interface SessionTerms {
  /** How long an access token lasts. */
  accessMs: number;
  /** How long the session can be refreshed. Without it, the session ends with its access token. */
  sessionMs?: number;
  /** Further claims of the access token, for clients that decode it. */
  claims?: (account: Account) => Record<string, unknown>;
}

export interface Session {
  account: Account;
  sessionId: string;
  accessToken: string;
  accessTokenExpiresAt: number;
  refreshToken: string;
  sessionExpiresAt: number;
}

interface Lineage {
  sid: string;
  generation: number;
  endsAt: number;
  provided: boolean | undefined;
}

async function issueTokens(
  ctx: Context,
  account: Account,
  { sid, generation, endsAt, provided }: Lineage,
  terms: SessionTerms,
): Promise<Session> {
  const named = { sub: account.id, sid, epoch: account.sessionEpoch };
  const accessTokenExpiresAt = Math.min(ctx.now + terms.accessMs, endsAt);
  const [accessToken, refreshToken] = await Promise.all([
    accessTokens.sign(ctx, { ...terms.claims?.(account), ...named }, accessTokenExpiresAt),
    refreshTokens.sign(ctx, { ...named, generation, endsAt, provided }, endsAt),
  ]);
  return {
    account,
    sessionId: sid,
    accessToken,
    accessTokenExpiresAt,
    refreshToken,
    sessionExpiresAt: endsAt,
  };
}

/**
 * Signs in the account that a sign-up, a login or a link has just returned. It costs no round trip.
 * If the account's sessions were ended since it was read, the new one is ended too.
 */
export async function startSessionUnchecked(
  ctx: Context,
  account: Account,
  terms: SessionTerms,
  providerSessionId?: string,
): Promise<Session> {
  if (account.bannedAt !== null) throw refusals.account_banned();
  const sid = providerSessionId ?? newId(ctx.now);
  const provided = providerSessionId === undefined ? undefined : true;
  const endsAt = ctx.now + Math.min(terms.sessionMs ?? terms.accessMs, LONGEST_SESSION);
  const record = describeSession(ctx, { id: sid, epoch: account.sessionEpoch, expiresAt: endsAt });
  ctx.defer(writeRecord(ctx, account.id, record));
  return issueTokens(ctx, account, { sid, generation: 0, endsAt, provided }, terms);
}

/** Another access token of a session that was just started, good until that session ends. */
export function lastingToken(ctx: Context, session: Session): Promise<string> {
  const { account, sessionId, sessionExpiresAt } = session;
  const claims = { sub: account.id, sid: sessionId, epoch: account.sessionEpoch };
  return accessTokens.sign(ctx, claims, sessionExpiresAt);
}

/** A rotation may commit and still fail. It then issued nothing, so the client's retry is no replay. */
async function takeBackRotation(ctx: Context, sid: string, generation: number): Promise<void> {
  const { db, log, requestId } = ctx;
  const isThisOne = allOf(
    eq(sessionRotations.id, sid),
    eq(sessionRotations.generation, generation),
    eq(sessionRotations.requestId, requestId),
  );
  await repeatable(() =>
    db
      .update(sessionRotations)
      .set({ generation: generation - 1 })
      .where(isThisOne),
  ).catch((error: unknown) => log.error("a rotation could not be taken back", error));
}

/**
 * A refresh token that comes a second time has been copied, so it ends its session. Entrances call
 * `refreshWithProvider`, which asks the session's provider first.
 */
export async function refreshSession(
  ctx: Context,
  refreshToken: string,
  terms: SessionTerms,
): Promise<Session> {
  const claims = await readRefreshToken(ctx, refreshToken);
  const { sub, sid, endsAt, provided } = claims;
  const generation = claims.generation + 1;
  const isReplay = anyRow(
    sessionRotations,
    eq(sessionRotations.id, sid),
    gt(sessionRotations.generation, claims.generation),
  );
  const who = identifySession(ctx, claims);
  const { requestId } = ctx;
  // A replay is never throttled, because it must end the session.
  const counted = sql`iif(${isReplay}, null, ${sid})`;
  const rotating = ctx.db.batch([
    [
      notThrottledStep(ctx, [[LIMITS.refreshesOfSession, counted]]),
      spendStep(ctx, [[LIMITS.refreshesOfSession, counted]], not(isReplay)),
      revokeSessionStep(ctx, sub, sid, isReplay),
    ],
    ctx.db
      .insert(sessionRotations)
      .values({ id: sid, generation, requestId, expiresAt: endsAt })
      .onConflictDoUpdate({
        target: sessionRotations.id,
        set: { generation: sql`max(${sessionRotations.generation}, ${generation})`, requestId },
      }),
    who.lookup,
  ]);
  const [, , identified] = await rotating.catch(async (error: unknown) => {
    await takeBackRotation(ctx, sid, generation);
    throw error;
  });
  const { account } = requireSession({ caller: who.conclude(identified) });
  ctx.defer(touchRecord(ctx, sub, { id: sid, epoch: account.sessionEpoch, expiresAt: endsAt }));
  return issueTokens(ctx, account, { sid, generation, endsAt, provided }, terms);
}

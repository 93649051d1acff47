import { eq, lt, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf, anyRow, inList, insertSelect } from "../../../platform/sql.ts";
import { DAY, MINUTE } from "../../../platform/time.ts";
import { deleteSome } from "../../kernel/clean-up.ts";
import type { Context } from "../../kernel/context.ts";
import { refusals } from "../../kernel/refusals.ts";
import { requireSession } from "../../kernel/rights/authorize.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { spenderOf } from "../../kernel/throttle/subjects.ts";
import { throttleStep } from "../../kernel/throttle/throttle.ts";
import { refreshTokens } from "../../model/identify/access-tokens.ts";
import {
  deleteRecord,
  describeSession,
  readRecords,
  type SessionRecord,
} from "./session-records.ts";
import { type Account, accounts, revokedSessions, sessionRotations } from "./tables.ts";

/** No session outlasts this, so no revocation has to. */
export const LONGEST_SESSION = 366 * DAY;

type RefreshClaims = Parameters<typeof refreshTokens.sign>[1];

export async function readRefreshToken(runtime: Runtime, token: string): Promise<RefreshClaims> {
  const claims = await refreshTokens.verify(runtime, token);
  if (claims === "expired") throw refusals.token_expired();
  if (claims === "invalid") throw refusals.invalid_token();
  return claims;
}

export function revokeSessionStep(
  { now }: Runtime,
  accountId: string,
  id: string,
  when: SQL = sql`true`,
): Step {
  const values = { accountId, id, expiresAt: now + LONGEST_SESSION };
  return insertSelect(revokedSessions, values, sql`where ${when} on conflict do nothing`);
}

/** The columns to set on an account to end all of its sessions, or all but one. */
export function sessionsEnded(keptSessionId: string | null = null): {
  sessionEpoch: SQL;
  keptSessionId: string | null;
} {
  return { sessionEpoch: sql`${accounts.sessionEpoch} + 1`, keptSessionId };
}

/** Matches the account unless its sessions have been ended since the row was read. */
export function inSameEpoch({ id, sessionEpoch }: Pick<Account, "id" | "sessionEpoch">): SQL {
  return allOf(eq(accounts.id, id), eq(accounts.sessionEpoch, sessionEpoch));
}

/** Keeps a request that was already under way from undoing a reset or a ban. */
export function stillSignedInStep(account: Account): Step {
  return guard(anyRow(accounts, inSameEpoch(account)), refusals.token_revoked());
}

export async function logOut(ctx: Context): Promise<void> {
  const { account, sessionId } = requireSession(ctx);
  await ctx.db.batch([revokeSessionStep(ctx, account.id, sessionId)]);
  ctx.defer(deleteRecord(ctx, account.id, sessionId));
}

/** For a client whose access token has run out. */
export async function logOutByRefreshToken(ctx: Context, refreshToken: string): Promise<void> {
  const { sub, sid } = await readRefreshToken(ctx, refreshToken);
  await ctx.db.batch([revokeSessionStep(ctx, sub, sid)]);
  ctx.defer(deleteRecord(ctx, sub, sid));
}

/** KV may not know the session yet, so any id is taken. One that is not the caller's ends nothing. */
export async function endSession(ctx: Context, sessionId: string): Promise<void> {
  const { account } = requireSession(ctx);
  await ctx.db.batch([
    throttleStep(ctx, LIMITS.sessionsEndedByAccount, spenderOf(account)),
    revokeSessionStep(ctx, account.id, sessionId),
  ]);
  ctx.defer(deleteRecord(ctx, account.id, sessionId));
}

export async function endOtherSessions(ctx: Context): Promise<void> {
  const { account, sessionId } = requireSession(ctx);
  await ctx.db.batch([
    stillSignedInStep(account),
    throttleStep(ctx, LIMITS.sessionsEndedByAccount, spenderOf(account)),
    ctx.db.update(accounts).set(sessionsEnded(sessionId)).where(eq(accounts.id, account.id)),
  ]);
}

type ListedSession = Omit<SessionRecord, "expiresAt"> & {
  expiresAt: number | null;
  current: boolean;
};

/** The caller's live sessions, newest first. Their present one is there even where KV lags. */
export async function listSessions(ctx: Context): Promise<ListedSession[]> {
  const { account, sessionId } = requireSession(ctx);
  const records = await readRecords(ctx, account.id);
  const ids = records.map(({ id }) => id);
  const revoked = await ctx.db
    .select({ id: revokedSessions.id })
    .from(revokedSessions)
    .where(allOf(eq(revokedSessions.accountId, account.id), inList(revokedSessions.id, ids)));
  const revokedIds = new Set(revoked.map(({ id }) => id));
  const stands = ({ id, epoch, expiresAt }: SessionRecord): boolean =>
    expiresAt > ctx.now &&
    !revokedIds.has(id) &&
    (epoch === account.sessionEpoch || id === account.keptSessionId);

  const listed: ListedSession[] = records
    .filter(stands)
    .map((record) => ({ ...record, current: record.id === sessionId }));
  if (!listed.some(({ current }) => current)) {
    const seen = describeSession(ctx, { id: sessionId, epoch: account.sessionEpoch, expiresAt: 0 });
    listed.push({ ...seen, expiresAt: null, current: true });
  }
  return listed.sort((a, b) => b.createdAt - a.createdAt);
}

export async function forgetEndedSessions(runtime: Runtime): Promise<void> {
  // A token's expiry is rounded up, and clocks differ a little.
  const cutoff = runtime.now - MINUTE;
  await deleteSome(runtime, revokedSessions, lt(revokedSessions.expiresAt, cutoff));
  await deleteSome(runtime, sessionRotations, lt(sessionRotations.expiresAt, cutoff));
}

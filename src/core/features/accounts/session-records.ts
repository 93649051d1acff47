import { timeOfId } from "../../../platform/ids.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { MINUTE, SECOND } from "../../../platform/time.ts";
import type { Context } from "../../kernel/context.ts";

/** What KV knows of a session. It describes the session, and never decides whether it stands. */
export interface SessionRecord {
  id: string;
  epoch: number;
  createdAt: number;
  refreshedAt: number;
  expiresAt: number;
  ip: string | null;
  userAgent: string | null;
}

type Described = Pick<SessionRecord, "id" | "epoch" | "expiresAt">;

const SHORTEST_KV_TTL = 60;

const keyOf = (accountId: string, sessionId: string): string => `session:${accountId}:${sessionId}`;

/** The record of a session as this request sees it. An id starts with the time of its making. */
export function describeSession({ now, client }: Context, session: Described): SessionRecord {
  return {
    ...session,
    createdAt: timeOfId(session.id),
    refreshedAt: now,
    ip: client.ip?.slice(0, 45) ?? null,
    userAgent: client.userAgent?.slice(0, 200) ?? null,
  };
}

/** The record is the key's metadata, so that one `list` reads all of an account's sessions. */
export async function writeRecord(
  { kv, now }: Runtime,
  accountId: string,
  record: SessionRecord,
): Promise<void> {
  const expirationTtl = Math.max(SHORTEST_KV_TTL, Math.ceil((record.expiresAt - now) / SECOND));
  await kv.put(keyOf(accountId, record.id), "", { metadata: record, expirationTtl });
}

/**
 * Notes a refresh, to the minute. Where KV has lost the record, or has not seen it yet, it is
 * written anew.
 */
export async function touchRecord(
  ctx: Context,
  accountId: string,
  session: Described,
): Promise<void> {
  const { metadata } = await ctx.kv.getWithMetadata<SessionRecord>(keyOf(accountId, session.id));
  if (metadata && ctx.now - metadata.refreshedAt < MINUTE) return;
  const seen = describeSession(ctx, session);
  await writeRecord(ctx, accountId, { ...seen, userAgent: metadata?.userAgent ?? seen.userAgent });
}

export async function readRecords({ kv }: Runtime, accountId: string): Promise<SessionRecord[]> {
  const { keys } = await kv.list<SessionRecord>({ prefix: keyOf(accountId, "") });
  return keys.flatMap(({ metadata }) => metadata ?? []);
}

export async function deleteRecord(
  { kv }: Runtime,
  accountId: string,
  sessionId: string,
): Promise<void> {
  await kv.delete(keyOf(accountId, sessionId));
}

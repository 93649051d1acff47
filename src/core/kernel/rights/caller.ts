import type { Account } from "../../features/accounts/tables.ts";
import type { Grant } from "./grants.ts";

export interface HeldRole {
  role: string;
  /** Null where the role holds for the whole deployment. */
  eventId: string | null;
  grants: readonly Grant[];
}

export interface Stranger {
  kind: "stranger";
  /** Why they count as one: no credential, or what was wrong with it. */
  cause: "unauthenticated" | "invalid_token" | "token_expired" | "token_revoked" | "account_banned";
}

export interface SessionCaller {
  kind: "session";
  account: Account;
  sessionId: string;
  roles: readonly HeldRole[];
}

interface TokenCaller {
  kind: "token";
  account: Account;
  tokenId: string;
  roles: readonly HeldRole[];
  /** What the token's maker holds today, which caps what the token may do. */
  makerRoles: readonly HeldRole[];
}

/** Hackdesk itself, in a queue job or a scheduled task. No request can become it. */
interface SystemCaller {
  kind: "system";
}

export type Caller = Stranger | SessionCaller | TokenCaller | SystemCaller;

export function accountIdOf(caller: Caller): string | null {
  return "account" in caller ? caller.account.id : null;
}

import { eq, getTableColumns, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { digest } from "../../../platform/secrets.ts";
import { selection } from "../../../platform/selection.ts";
import { anyRow } from "../../../platform/sql.ts";
import { apiTokens } from "../../features/access/tables.ts";
import { accounts, revokedSessions } from "../../features/accounts/tables.ts";
import type { Caller, Stranger } from "../../kernel/rights/caller.ts";
import { accessTokens } from "./access-tokens.ts";
import { boundRoles, rolesOfPerson, tokenRoles, withGrants } from "./held-roles.ts";

export const API_TOKEN_PREFIX = "hd_";

/** The read that finds out who is calling, left unsent so that it can share a round trip. */
export interface Identification {
  /** The account that the credential names, for other reads in the same trip. */
  accountId?: string | SQL;
  lookup?: Step;
  conclude(found: unknown): Caller;
}

const stranger = (cause: Stranger["cause"]): Stranger => ({ kind: "stranger", cause });

export function identifyApiToken({ db, now }: Runtime, isThisToken: SQL): Identification {
  const lookup = db
    .select({
      account: accounts,
      tokenId: apiTokens.id,
      expiresAt: apiTokens.expiresAt,
      chosen: tokenRoles,
      bound: boundRoles,
    })
    .from(apiTokens)
    .innerJoin(accounts, eq(accounts.id, apiTokens.accountId))
    .where(isThisToken);
  return {
    accountId: sql`(select ${apiTokens.accountId} from ${apiTokens} where ${isThisToken})`,
    lookup,
    conclude([row]: Awaited<typeof lookup>) {
      if (!row) return stranger("invalid_token");
      if (row.account.bannedAt !== null) return stranger("account_banned");
      if (row.expiresAt !== null && row.expiresAt < now) return stranger("token_expired");
      const { account, tokenId, chosen, bound } = row;
      const roles = chosen.map(withGrants);
      return { kind: "token", account, tokenId, roles, makerRoles: rolesOfPerson(bound) };
    },
  };
}

const selectSignedIn = selection({ ...getTableColumns(accounts), bound: boundRoles });

/** Looks up a session that a verified token names. */
export function identifySession(
  { db }: Runtime,
  claims: { sub: string; sid: string; epoch: number },
): Identification {
  const isRevoked = anyRow(
    revokedSessions,
    eq(revokedSessions.accountId, claims.sub),
    eq(revokedSessions.id, claims.sid),
  );
  const lookup = selectSignedIn(db, sql`from ${accounts} where ${accounts.id} = ${claims.sub}`, {
    revoked: isRevoked.mapWith(Boolean),
  });
  return {
    accountId: claims.sub,
    lookup,
    conclude([row]: Awaited<typeof lookup>) {
      if (!row) return stranger("token_revoked");
      const { bound, revoked, ...account } = row;
      if (account.bannedAt !== null) return stranger("account_banned");
      const outlived =
        claims.epoch !== account.sessionEpoch && claims.sid !== account.keptSessionId;
      if (revoked || outlived) return stranger("token_revoked");
      return {
        kind: "session",
        account,
        sessionId: claims.sid,
        roles: rolesOfPerson(bound),
      };
    },
  };
}

/** A credential is an access token or an API token. Every API takes both. */
export async function identify(
  runtime: Runtime,
  credential: string | undefined,
): Promise<Identification> {
  if (!credential) return { conclude: () => stranger("unauthenticated") };
  if (credential.startsWith(API_TOKEN_PREFIX)) {
    return identifyApiToken(runtime, eq(apiTokens.hash, digest(credential)));
  }
  const claims = await accessTokens.verify(runtime, credential);
  if (claims === "expired") return { conclude: () => stranger("token_expired") };
  if (claims === "invalid") return { conclude: () => stranger("invalid_token") };
  return identifySession(runtime, claims);
}

import { index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import type { ProvidedRole } from "../../../services/sign-in/provider.ts";
import { accounts } from "../accounts/tables.ts";

/** An account at an outside provider that opens an account here. */
export const identities = sqliteTable(
  "identities",
  {
    id: text("id").primaryKey(),
    accountId: text("account_id")
      .notNull()
      .references(() => accounts.id),
    provider: text("provider").notNull(),
    issuer: text("issuer").notNull(),
    subject: text("subject").notNull(),
    /** The address that the provider last gave, to tell identities apart by. */
    email: text("email"),
    /** The roles that the provider last gave. */
    roles: text("roles", { mode: "json" }).$type<ProvidedRole[]>().notNull().default([]),
    createdAt: integer("created_at").notNull(),
    usedAt: integer("used_at").notNull(),
  },
  (table) => [
    uniqueIndex("identities_once").on(table.provider, table.issuer, table.subject),
    index("identities_by_account").on(table.accountId),
  ],
);

export type Identity = typeof identities.$inferSelect;

/** A visit to a provider that has not come back yet. */
export const signInFlows = sqliteTable(
  "sign_in_flows",
  {
    stateHash: text("state_hash").primaryKey(),
    provider: text("provider").notNull(),
    callbackUrl: text("callback_url").notNull(),
    redirectTo: text("redirect_to"),
    /** Of the key that the browser which began it holds. */
    browserHash: text("browser_hash"),
    /** Set where the flow links an identity to this account, instead of signing in. */
    accountId: text("account_id"),
    expiresAt: integer("expires_at").notNull(),
  },
  (table) => [
    index("sign_in_flows_by_expiry").on(table.expiresAt),
    index("sign_in_flows_by_account").on(table.accountId),
  ],
);

/** A session that a provider opened, by the session's id. */
export const providerSessions = sqliteTable(
  "provider_sessions",
  {
    id: text("id").primaryKey(),
    accountId: text("account_id").notNull(),
    identityId: text("identity_id").notNull(),
    encryptedRefreshToken: text("encrypted_refresh_token"),
    expiresAt: integer("expires_at").notNull(),
  },
  (table) => [
    index("provider_sessions_by_account").on(table.accountId),
    index("provider_sessions_by_expiry").on(table.expiresAt),
  ],
);

import { sql } from "drizzle-orm";
import {
  index,
  integer,
  primaryKey,
  sqliteTable,
  text,
  uniqueIndex,
} from "drizzle-orm/sqlite-core";
import type { Answers } from "../../model/forms/definition.ts";

export const accounts = sqliteTable(
  "accounts",
  {
    id: text("id").primaryKey(),
    email: text("email").notNull().unique(),
    emailVerifiedAt: integer("email_verified_at"),
    username: text("username"),
    /** Common answers that belong to the person, not to one event: names, pronouns and the like. */
    profile: text("profile", { mode: "json" }).$type<Answers>().notNull().default({}),
    passwordHash: text("password_hash"),
    /** Sessions carry the epoch of their sign-in. Raising it ends them all but `keptSessionId`. */
    sessionEpoch: integer("session_epoch").notNull().default(0),
    keptSessionId: text("kept_session_id"),
    bannedAt: integer("banned_at"),
    createdAt: integer("created_at").notNull(),
  },
  () => [
    uniqueIndex("accounts_by_username").on(sql`lower(username)`).where(sql`username is not null`),
  ],
);

export type Account = typeof accounts.$inferSelect;

/** The addresses that an account has left, so that erasing it can reach what is kept under them. */
export const formerAddresses = sqliteTable(
  "former_addresses",
  {
    accountId: text("account_id").notNull(),
    email: text("email").notNull(),
    /** The account left it without having confirmed it, so it may be someone else's. */
    unproven: integer("unproven", { mode: "boolean" }).notNull().default(false),
  },
  (table) => [primaryKey({ columns: [table.accountId, table.email] })],
);

/** Sessions ended one by one. A row can go once every token of its session has expired. */
export const revokedSessions = sqliteTable(
  "revoked_sessions",
  {
    id: text("id").notNull(),
    /** Part of the key, so that nobody can end another's session by naming its id. */
    accountId: text("account_id").notNull(),
    expiresAt: integer("expires_at").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.accountId, table.id] }),
    index("revoked_sessions_by_expiry").on(table.expiresAt),
  ],
);

/** How often a session has been refreshed. A refresh token of an earlier generation is a replay. */
export const sessionRotations = sqliteTable("session_rotations", {
  id: text("id").primaryKey(),
  generation: integer("generation").notNull(),
  /** The request that last raised it. */
  requestId: text("request_id").notNull(),
  expiresAt: integer("expires_at").notNull(),
});

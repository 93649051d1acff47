import { sql } from "drizzle-orm";
import {
  index,
  integer,
  primaryKey,
  sqliteTable,
  text,
  uniqueIndex,
} from "drizzle-orm/sqlite-core";
import type { ServerRole } from "../../../services/discord.ts";

/** What Discord, or the outside bot, has been told. A sync sends only what differs from it. */
export interface Told {
  metadata?: string;
  serverRoles?: ServerRole[];
  queuedRoles?: string[];
}

/**
 * A Discord account at an event. Unlinking only clears `accountId`: the row stays until a sync has
 * taken back what it was given, so that an unlink and a quick relink cannot overtake each other.
 */
export const discordLinks = sqliteTable(
  "discord_links",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id").notNull(),
    discordId: text("discord_id").notNull(),
    accountId: text("account_id"),
    username: text("username"),
    /** `email` means only that somebody typed the address. */
    method: text("method", { enum: ["oauth", "email"] }).notNull(),
    linkedAt: integer("linked_at").notNull(),
    encryptedTokens: text("encrypted_tokens"),
    told: text("told", { mode: "json" }).$type<Told>().notNull().default({}),
    /** A sync holds the link until then. One that finds it held sets `syncAgain` instead. */
    busyUntil: integer("busy_until").notNull().default(0),
    syncAgain: integer("sync_again", { mode: "boolean" }).notNull().default(false),
    syncedAt: integer("synced_at"),
    syncError: text("sync_error"),
  },
  (table) => [
    uniqueIndex("discord_links_once").on(table.discordId, table.eventId),
    uniqueIndex("discord_links_by_account").on(table.accountId, table.eventId),
    index("discord_links_by_event").on(table.eventId, table.accountId),
  ],
);

export type DiscordLink = typeof discordLinks.$inferSelect;

/** What staff set for a person. It is kept apart from the link, so that it survives relinking. */
export const discordExtras = sqliteTable(
  "discord_extras",
  {
    accountId: text("account_id").notNull(),
    eventId: text("event_id").notNull(),
    extraRoles: text("extra_roles", { mode: "json" }).$type<string[]>().notNull().default([]),
    suffix: text("suffix"),
  },
  (table) => [primaryKey({ columns: [table.accountId, table.eventId] })],
);

/** Work for an outside bot. */
export const discordEntries = sqliteTable(
  "discord_entries",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id").notNull(),
    discordId: text("discord_id").notNull(),
    /** The roles are to be taken away. */
    revert: integer("revert", { mode: "boolean" }).notNull(),
    roles: text("roles", { mode: "json" }).$type<string[]>().notNull(),
    queuedAt: integer("queued_at").notNull(),
    /** A claim moves this forward, so an entry that is never acknowledged comes due again. */
    dueAt: integer("due_at").notNull(),
    acknowledgedAt: integer("acknowledged_at"),
  },
  (table) => [
    index("discord_entries_due").on(table.eventId, table.dueAt).where(sql`acknowledged_at is null`),
    index("discord_entries_by_member").on(table.discordId, table.eventId),
  ],
);

export type DiscordEntry = typeof discordEntries.$inferSelect;

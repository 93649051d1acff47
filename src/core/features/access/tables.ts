import { sql } from "drizzle-orm";
import { index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import type { Grant } from "../../kernel/rights/grants.ts";
import { events } from "../../model/events/tables.ts";
import { accounts } from "../accounts/tables.ts";

/** Only custom roles are stored. Built-in ones live in code, so that an upgrade can extend them. */
export const customRoles = sqliteTable("custom_roles", {
  id: text("id").primaryKey(),
  name: text("name").notNull().unique(),
  description: text("description").notNull().default(""),
  grants: text("grants", { mode: "json" }).$type<Grant[]>().notNull(),
  /** The grants in the words of the client that gave them. It decides nothing. */
  spelling: text("spelling", { mode: "json" }),
});

export const roleBindings = sqliteTable(
  "role_bindings",
  {
    id: text("id").primaryKey(),
    accountId: text("account_id")
      .notNull()
      .references(() => accounts.id),
    role: text("role").notNull(),
    /** What the invitation called the holder, such as a sponsor's tier. It decides nothing. */
    title: text("title"),
    /** Null binds the role for the whole deployment. */
    eventId: text("event_id").references(() => events.id),
    /** It came from a sign-in provider, and goes when no provider gives it any more. */
    provided: integer("provided", { mode: "boolean" }).notNull().default(false),
    /** Its giver handed it to whoever holds the account, so it does not wait for the address. */
    handedOver: integer("handed_over", { mode: "boolean" }).notNull().default(false),
    /** Given outright, not by an invitation that its holder accepted, so it opens no profile. */
    unasked: integer("unasked", { mode: "boolean" }).notNull().default(false),
    createdAt: integer("created_at").notNull(),
  },
  (table) => [
    uniqueIndex("role_bindings_once").on(table.accountId, table.role, table.eventId),
    // A unique index treats nulls as different, so deployment-wide bindings need their own.
    uniqueIndex("role_bindings_once_per_deployment")
      .on(table.role, table.accountId)
      .where(sql`event_id is null`),
    index("role_bindings_by_event").on(table.eventId, table.role),
  ],
);

export const apiTokens = sqliteTable(
  "api_tokens",
  {
    id: text("id").primaryKey(),
    hash: text("hash").notNull().unique(),
    /** Who made it. A token never has a right that this account lacks at the time of use. */
    accountId: text("account_id")
      .notNull()
      .references(() => accounts.id),
    name: text("name").notNull(),
    roles: text("roles", { mode: "json" }).$type<string[]>().notNull(),
    /** Null lets the roles hold for the whole deployment. */
    eventId: text("event_id").references(() => events.id),
    createdAt: integer("created_at").notNull(),
    expiresAt: integer("expires_at"),
  },
  (table) => [index("api_tokens_by_account").on(table.accountId)],
);

/** Each `SETUP_TOKEN` that has made an admin, so that none can make a second. */
export const spentSetupTokens = sqliteTable("spent_setup_tokens", {
  hash: text("hash").primaryKey(),
});

import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { LinkPurpose } from "./links.ts";

export const links = sqliteTable(
  "links",
  {
    id: text("id").primaryKey(),
    hash: text("hash").notNull().unique(),
    purpose: text("purpose").$type<LinkPurpose>().notNull(),
    /** Where the link was sent. Using it proves this address and no other. */
    email: text("email").notNull(),
    accountId: text("account_id"),
    eventId: text("event_id"),
    data: text("data", { mode: "json" }).$type<object>().notNull().default({}),
    createdAt: integer("created_at").notNull(),
    expiresAt: integer("expires_at").notNull(),
  },
  (table) => [
    index("links_by_email").on(table.email),
    index("links_by_account").on(table.accountId),
    index("links_by_expiry").on(table.expiresAt),
  ],
);

import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { events } from "../../model/events/tables.ts";
import type { Topic } from "./topics.ts";

export const webhooks = sqliteTable(
  "webhooks",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    url: text("url").notNull(),
    description: text("description").notNull().default(""),
    topics: text("topics", { mode: "json" }).$type<Topic[]>().notNull(),
    enabled: integer("enabled", { mode: "boolean" }).notNull().default(true),
    /** Encrypted, as the one before it is. */
    secret: text("secret").notNull(),
    /** Signs beside `secret` for a while after a rotation. */
    previousSecret: text("previous_secret"),
    previousSecretExpiresAt: integer("previous_secret_expires_at"),
    /** Who last made, changed or rotated it. It sends only while they may read what it carries. */
    keeperId: text("keeper_id"),
    createdAt: integer("created_at").notNull(),
  },
  (table) => [index("webhooks_by_event").on(table.eventId)],
);

export type Webhook = typeof webhooks.$inferSelect;

import { index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import { events } from "../../model/events/tables.ts";

/** Addresses that asked for news of an event. Who has unsubscribed is in `mailOptOuts`. */
export const subscribers = sqliteTable(
  "subscribers",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    email: text("email").notNull(),
    createdAt: integer("created_at").notNull(),
  },
  (table) => [
    uniqueIndex("subscribers_once").on(table.email, table.eventId),
    index("subscribers_by_event").on(table.eventId, table.id),
  ],
);

export type Subscriber = typeof subscribers.$inferSelect;

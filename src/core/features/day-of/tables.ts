import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { events } from "../../model/events/tables.ts";

export const scheduleItems = sqliteTable(
  "schedule_items",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    title: text("title").notNull(),
    location: text("location").notNull().default(""),
    startsAt: integer("starts_at").notNull(),
    /** Null for a moment, such as a deadline. */
    endsAt: integer("ends_at"),
    editedAt: integer("edited_at").notNull(),
    description: text("description").notNull().default(""),
  },
  (table) => [index("schedule_items_by_event").on(table.eventId, table.startsAt)],
);

export const announcements = sqliteTable(
  "announcements",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    postedAt: integer("posted_at").notNull(),
    editedAt: integer("edited_at"),
    text: text("text").notNull(),
  },
  (table) => [index("announcements_by_event").on(table.eventId, table.id)],
);

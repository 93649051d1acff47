import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { Filter } from "../../kernel/filters/filter.ts";
import { events } from "../../model/events/tables.ts";

/** A filter holds no right of its own: it runs with the rights of whoever uses it. */
export const savedFilters = sqliteTable(
  "saved_filters",
  {
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    name: text("name").notNull(),
    description: text("description").notNull().default(""),
    filter: text("filter", { mode: "json" }).$type<Filter>().notNull(),
    editedAt: integer("edited_at").notNull(),
    version: integer("version").notNull().default(1),
  },
  (table) => [primaryKey({ columns: [table.eventId, table.name] })],
);

export type SavedFilter = typeof savedFilters.$inferSelect;

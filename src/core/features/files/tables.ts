import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { events } from "../../model/events/tables.ts";

export const namedFiles = sqliteTable(
  "named_files",
  {
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    bucket: text("bucket").notNull(),
    name: text("name").notNull(),
    /** The object's key in R2. Each upload gets a new one, so a reader never sees half of a change. */
    key: text("key").notNull(),
    mediaType: text("media_type").notNull(),
    size: integer("size").notNull(),
    uploadedAt: integer("uploaded_at").notNull(),
  },
  (table) => [primaryKey({ columns: [table.eventId, table.bucket, table.name] })],
);

export type NamedFile = typeof namedFiles.$inferSelect;

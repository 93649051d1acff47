import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

/** One counter per limit and subject. It has no index by time, which every count would pay for. */
export const throttles = sqliteTable("throttles", {
  key: text("key").primaryKey(),
  count: integer("count").notNull(),
  resetsAt: integer("resets_at").notNull(),
});

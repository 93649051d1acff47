import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

/** When cron last ran, so that a check need not wait for its next run. */
export const heartbeats = sqliteTable("heartbeats", {
  name: text("name", { enum: ["cron"] }).primaryKey(),
  at: integer("at").notNull(),
});

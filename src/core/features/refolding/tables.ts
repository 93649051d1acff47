import { sqliteTable, text } from "drizzle-orm/sqlite-core";

/** What still holds text as an earlier version folded it. A migration adds a row; cron works it off. */
export const refolding = sqliteTable("refolding", {
  part: text("part", { enum: ["schools", "registrations"] }).primaryKey(),
  /** The key of the last row that is done, or empty at the start. */
  doneUpTo: text("done_up_to").notNull().default(""),
});

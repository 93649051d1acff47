import { index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import { events } from "../../model/events/tables.ts";

export const projects = sqliteTable(
  "projects",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    /** Null for an imported project that matched no team. The row outlives a team that breaks up. */
    teamId: text("team_id").unique(),
    /** Empty until the team has entered something. */
    title: text("title").notNull().default(""),
    url: text("url").notNull().default(""),
    videoUrl: text("video_url").notNull().default(""),
    tracks: text("tracks", { mode: "json" }).$type<string[]>().notNull().default([]),
    tableNumber: integer("table_number"),
    /** Staff have taken it out of judging and off the leaderboard. */
    excluded: integer("excluded", { mode: "boolean" }).notNull().default(false),
    /** What identifies it in an imported file, so that importing again finds it. */
    importKey: text("import_key"),
    /** Accounts that an imported file names as its makers, besides the team's members. */
    makerIds: text("maker_ids", { mode: "json" }).$type<string[]>().notNull().default([]),
    editedAt: integer("edited_at"),
    version: integer("version").notNull().default(1),
    description: text("description").notNull().default(""),
  },
  (table) => [
    index("projects_by_event").on(table.eventId, table.id),
    uniqueIndex("projects_by_table").on(table.tableNumber, table.eventId),
    uniqueIndex("projects_by_import_key").on(table.importKey, table.eventId),
  ],
);

import { type SQL, sql } from "drizzle-orm";
import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { events } from "../../model/events/tables.ts";
import { projects } from "../projects/tables.ts";

/** The `track` of the ranking that every project is in. */
export const OVERALL = "";

/** Places that staff chose. They override the judges' comparisons. */
export const placeOverrides = sqliteTable(
  "place_overrides",
  {
    projectId: text("project_id")
      .notNull()
      .references(() => projects.id),
    track: text("track").notNull(),
    place: integer("place").notNull(),
  },
  (table) => [primaryKey({ columns: [table.projectId, table.track] })],
);

/** An event has a row here while its leaderboard is published. */
export const leaderboards = sqliteTable("leaderboards", {
  eventId: text("event_id")
    .primaryKey()
    .references(() => events.id),
  publishedAt: integer("published_at").notNull(),
});

/** The leaderboard as it was published. Later judgements do not move it. */
export const placings = sqliteTable(
  "placings",
  {
    eventId: text("event_id").notNull(),
    track: text("track").notNull(),
    /** The order of the lines, ties and the unplaced included. */
    line: integer("line").notNull(),
    projectId: text("project_id")
      .notNull()
      .references(() => projects.id),
    place: integer("place"),
    points: integer("points").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.eventId, table.track, table.line] }),
    index("placings_by_project").on(table.projectId),
  ],
);

export const isOnLeaderboard: SQL = sql`exists (select 1 from placings where project_id = projects.id)`;

/** One row per person and event, so that publishing again can never count twice. */
export const awards = sqliteTable(
  "awards",
  {
    accountId: text("account_id").notNull(),
    eventId: text("event_id").notNull(),
    place: integer("place"),
    points: integer("points").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.accountId, table.eventId] }),
    index("awards_by_event").on(table.eventId),
  ],
);

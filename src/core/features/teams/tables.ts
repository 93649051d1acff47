import { type SQL, sql } from "drizzle-orm";
import { index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";
import { events } from "../../model/events/tables.ts";

/** Membership is stored once, as `registrations.teamId`. */
export const teams = sqliteTable(
  "teams",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    name: text("name").notNull().default(""),
    code: text("code").notNull(),
    /** The leader's registration. */
    leaderId: text("leader_id").notNull(),
    /** Listed, with its code, for people who are looking for a team. */
    open: integer("is_open", { mode: "boolean" }).notNull().default(false),
    createdAt: integer("created_at").notNull(),
    /** Moves with the name, the leader and `open`, but not as members come and go. */
    version: integer("version").notNull().default(1),
  },
  (table) => [
    uniqueIndex("teams_by_code").on(table.code, table.eventId),
    index("teams_by_event").on(table.eventId, table.open, table.id),
    index("teams_by_leader").on(table.leaderId),
  ],
);

/** What the row of `teams` in scope is called. Some APIs have no names, so it may have been given none. */
export const teamNameSql: SQL<string> = sql`${sql`iif(${teams.name} = '',
  'Team ' || upper(substr(${teams.id}, -4)), ${teams.name})`}`;

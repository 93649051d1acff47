import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { events } from "../../model/events/tables.ts";
import { projects } from "../projects/tables.ts";

/** Where each judge is. */
export const judges = sqliteTable(
  "judges",
  {
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    accountId: text("account_id").notNull(),
    currentId: text("current_id"),
    /** The last project that they saw, with which the current one is compared. */
    previousId: text("previous_id"),
    assignedAt: integer("assigned_at"),
  },
  (table) => [primaryKey({ columns: [table.eventId, table.accountId] })],
);

/** A judge goes to a project once, which is what makes a judgement that is sent twice harmless. */
export const visits = sqliteTable(
  "visits",
  {
    projectId: text("project_id")
      .notNull()
      .references(() => projects.id),
    judgeId: text("judge_id").notNull(),
    eventId: text("event_id").notNull(),
    outcome: text("outcome", { enum: ["seen", "skipped", "absent"] }).notNull(),
    at: integer("at").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.projectId, table.judgeId] }),
    index("visits_by_judge").on(table.eventId, table.judgeId),
  ],
);

export const comparisons = sqliteTable(
  "comparisons",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id").notNull(),
    judgeId: text("judge_id").notNull(),
    winnerId: text("winner_id")
      .notNull()
      .references(() => projects.id),
    loserId: text("loser_id")
      .notNull()
      .references(() => projects.id),
    at: integer("at").notNull(),
  },
  (table) => [
    index("comparisons_by_event").on(table.eventId, table.id),
    index("comparisons_by_winner").on(table.winnerId),
    index("comparisons_by_loser").on(table.loserId),
  ],
);

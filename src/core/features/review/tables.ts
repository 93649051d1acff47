import { index, integer, primaryKey, real, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { registrations } from "../../model/registrations/tables.ts";

/** The raw marks. Scores are derived from them. */
export const reviews = sqliteTable(
  "reviews",
  {
    eventId: text("event_id").notNull(),
    registrationId: text("registration_id")
      .notNull()
      .references(() => registrations.id),
    category: text("category").notNull(),
    /** The reviewer's account. */
    reviewerId: text("reviewer_id").notNull(),
    mark: integer("mark").notNull(),
    /** The category's maximum at the time, so that a mark keeps its meaning if the scale changes. */
    outOf: integer("out_of").notNull(),
    markedAt: integer("marked_at").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.registrationId, table.category, table.reviewerId] }),
    index("reviews_by_reviewer").on(table.eventId, table.reviewerId),
  ],
);

export type Review = typeof reviews.$inferSelect;

/** The application that a reviewer was last given. The row outlives the hold, as their bookmark. */
export const reviewHolds = sqliteTable(
  "review_holds",
  {
    eventId: text("event_id").notNull(),
    reviewerId: text("reviewer_id").notNull(),
    registrationId: text("registration_id").notNull(),
    heldUntil: integer("held_until").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.eventId, table.reviewerId] }),
    index("review_holds_by_registration").on(table.registrationId),
  ],
);

/** Applications that a reviewer does not want to be given again. */
export const reviewSkips = sqliteTable(
  "review_skips",
  {
    registrationId: text("registration_id").notNull(),
    reviewerId: text("reviewer_id").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.registrationId, table.reviewerId] }),
    index("review_skips_by_reviewer").on(table.reviewerId),
  ],
);

/** The score that an application had before its rubric changed. It stands until the marks are whole again. */
export const keptScores = sqliteTable("kept_scores", {
  registrationId: text("registration_id")
    .primaryKey()
    .references(() => registrations.id),
  score: real("score").notNull(),
  /** The same, with `correctReviewers`. */
  correctedScore: real("corrected_score").notNull(),
});

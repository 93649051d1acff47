import { sql } from "drizzle-orm";
import { check, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";

export const SEAT_LIMIT = "seats_not_oversold";

export const events = sqliteTable(
  "events",
  {
    id: text("id").primaryKey(),
    slug: text("slug").notNull().unique(),
    name: text("name").notNull(),
    summary: text("summary").notNull().default(""),
    brief: text("brief").notNull().default(""),
    color: text("color").notNull().default("#4f46e5"),
    timeZone: text("time_zone").notNull().default("UTC"),
    admission: text("admission", { enum: ["reviewed", "open"] })
      .notNull()
      .default("reviewed"),
    // A window that is null has no bound on that side. Bounds are inclusive.
    applicationsOpenAt: integer("applications_open_at"),
    applicationsCloseAt: integer("applications_close_at"),
    rsvpDeadlineAt: integer("rsvp_deadline_at"),
    waitlistCutoffAt: integer("waitlist_cutoff_at"),
    startsAt: integer("starts_at"),
    endsAt: integer("ends_at"),
    /** Null is no limit. */
    seats: integer("seats"),
    /** Kept by triggers as the number of registrations that hold a seat. Never set it. */
    seatsTaken: integer("seats_taken").notNull().default(0),
    /** Null is no limit. */
    waitlistSize: integer("waitlist_size"),
    minTeamSize: integer("min_team_size").notNull().default(1),
    maxTeamSize: integer("max_team_size").notNull().default(4),
    /** Only those that were set. Read them through a feature's `settings.ts`, which adds defaults. */
    settings: text("settings", { mode: "json" }).$type<object>().notNull().default({}),
    /** Changes with every edit of the event's forms, which tells an isolate that its copy is old. */
    formsStamp: text("forms_stamp").notNull(),
    /**
     * The manifests, by name, that are told when a registration changes. Set it through
     * `setListeningStep`.
     */
    listeners: text("listeners", { mode: "json" }).$type<string[]>().notNull().default([]),
    current: integer("is_current", { mode: "boolean" }).notNull().default(false),
    hidden: integer("hidden", { mode: "boolean" }).notNull().default(false),
    createdAt: integer("created_at").notNull(),
    deletedAt: integer("deleted_at"),
    /** Moves with a change to the event's fields or settings, and with nothing else. */
    version: integer("version").notNull().default(1),
    /** When it went from reviewed to open. Who applied or made a team before then is not public. */
    openedAt: integer("opened_at"),
    /** A later date has set the waitlist going again, and until then that can be corrected. */
    refillPausedUntil: integer("refill_paused_until"),
  },
  (table) => [
    uniqueIndex("events_one_current").on(table.current).where(sql`is_current = 1`),
    check(SEAT_LIMIT, sql`seats is null or seats_taken <= seats`),
  ],
);

export type EventRow = typeof events.$inferSelect;

/** Slugs that events used to have. Links in sent mail and on posters still hold them. */
export const formerSlugs = sqliteTable("former_slugs", {
  slug: text("slug").primaryKey(),
  eventId: text("event_id")
    .notNull()
    .references(() => events.id),
});

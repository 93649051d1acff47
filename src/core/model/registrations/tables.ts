import { sql } from "drizzle-orm";
import {
  index,
  integer,
  primaryKey,
  sqliteTable,
  text,
  uniqueIndex,
} from "drizzle-orm/sqlite-core";
import { accounts } from "../../features/accounts/tables.ts";
import { teams } from "../../features/teams/tables.ts";
import { events } from "../events/tables.ts";
import type { Answers, FileKind } from "../forms/definition.ts";
import type { Save } from "./draft-runs.ts";
import type { Snapshot } from "./snapshot.ts";

export const DECISIONS = ["accepted", "waitlisted", "rejected"] as const;

export type Decision = (typeof DECISIONS)[number];

/** Who last answered a consent. `consents.ts` says when it is recorded. */
export type ConsentSource = "applicant" | "staff" | "import";

export interface StoredFile {
  /** The object's key in R2. */
  key: string;
  name: string;
  size: number;
  uploadedAt: number;
}

/** Write through `change.ts` only: it keeps the history. */
export const registrations = sqliteTable(
  "registrations",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    accountId: text("account_id")
      .notNull()
      .references(() => accounts.id),
    kind: text("kind").notNull(),
    form: text("form").notNull(),
    createdAt: integer("created_at").notNull(),
    /**
     * When the answers or files last changed. Other changes leave it, or it would reveal an
     * unreleased decision.
     */
    editedAt: integer("edited_at").notNull(),
    submittedAt: integer("submitted_at"),
    withdrawnAt: integer("withdrawn_at"),
    deletedAt: integer("deleted_at"),
    /** Since then it has had no answers, and an account that is nobody's. */
    erasedAt: integer("erased_at"),

    /** What staff have decided. The applicant knows only `releasedDecision`. */
    decision: text("decision", { enum: DECISIONS }),
    releasedDecision: text("released_decision", { enum: DECISIONS }),
    releasedAt: integer("released_at"),
    rsvp: text("rsvp", { enum: ["yes", "no"] }),
    rsvpAt: integer("rsvp_at"),
    /** Counts against the event's seats. Triggers and a check on `events` enforce the limit. */
    holdsSeat: integer("holds_seat", { mode: "boolean" }).notNull().default(false),
    /** Staff have promised the seat to someone who said yes. */
    seatGuaranteed: integer("seat_guaranteed", { mode: "boolean" }).notNull().default(false),
    checkedInAt: integer("checked_in_at"),

    // A personal time replaces the event's, whether it is earlier or later.
    applicationsOpenAt: integer("applications_open_at"),
    applicationsCloseAt: integer("applications_close_at"),
    rsvpDeadlineAt: integer("rsvp_deadline_at"),
    /** Becomes `rsvpDeadlineAt` on release. Until then it would betray the decision. */
    unreleasedDeadlineAt: integer("unreleased_deadline_at"),
    /** A changed deadline cut their offer short. See `reserved-seats.ts`. */
    seatReservedUntil: integer("seat_reserved_until"),

    teamId: text("team_id").references(() => teams.id),
    guardianConsentedAt: integer("guardian_consented_at"),
    /** Staff record a consent that was given on paper. */
    guardianConsentBy: text("guardian_consent_by", { enum: ["guardian", "staff"] }),
    /** By question key. */
    consentSources: text("consent_sources", { mode: "json" })
      .$type<Record<string, ConsentSource>>()
      .notNull()
      .default({}),
    /** Vouches for the address on this registration alone, and opens nothing. */
    emailConfirmed: integer("email_confirmed", { mode: "boolean" }).notNull().default(false),

    /** Someone other than its account's holder put it under this address. See `ownership.ts`. */
    filed: integer("filed", { mode: "boolean" }).notNull().default(false),
    /** Raising it voids the tickets that were issued before. */
    ticketSerial: integer("ticket_serial").notNull().default(0),

    /** Rises with every change, hidden ones too, so no API shows it. See `version.ts`. */
    version: integer("version").notNull().default(1),
    /** Names the last change, so that the rest of its batch can find the rows that it touched. */
    changeId: text("change_id").notNull(),

    // The large columns come last, so that SQLite can read the facts without passing over them.
    staffNotes: text("staff_notes").notNull().default(""),
    checkInNotes: text("check_in_notes", { mode: "json" }).$type<string[]>().notNull().default([]),
    files: text("files", { mode: "json" })
      .$type<Partial<Record<FileKind, StoredFile>>>()
      .notNull()
      .default({}),
    answers: text("answers", { mode: "json" }).$type<Answers>().notNull().default({}),
    /** The text answers without case or accents, for search. */
    foldedAnswers: text("folded_answers", { mode: "json" })
      .$type<Record<string, string>>()
      .notNull()
      .default({}),
    /** What a client stored under keys that no form knows. */
    extras: text("extras", { mode: "json" }).$type<Record<string, unknown>>().notNull().default({}),
    /** The same, for what a client keeps from the applicant. */
    staffExtras: text("staff_extras", { mode: "json" })
      .$type<Record<string, unknown>>()
      .notNull()
      .default({}),
  },
  (table) => [
    uniqueIndex("registrations_once")
      .on(table.accountId, table.eventId, table.kind)
      .where(sql`deleted_at is null`),
    index("registrations_by_account").on(table.accountId),
    index("registrations_by_event").on(table.eventId, table.id),
    index("registrations_by_team").on(table.teamId).where(sql`team_id is not null`),
    index("registrations_open_offers")
      .on(table.eventId, table.rsvpDeadlineAt)
      .where(sql`holds_seat = 1 and rsvp is null and released_decision = 'accepted'`),
    index("registrations_reserved_seats")
      .on(table.eventId, table.seatReservedUntil)
      .where(sql`seat_reserved_until is not null`),
    index("registrations_waiting")
      .on(table.eventId)
      .where(sql`decision = 'waitlisted' and released_decision = 'waitlisted'`),
  ],
);

/** Only SQL reads `foldedAnswers`, so it stays in the database. */
export type Registration = Omit<typeof registrations.$inferSelect, "foldedAnswers">;

export const registrationHistory = sqliteTable(
  "registration_history",
  {
    registrationId: text("registration_id")
      .notNull()
      .references(() => registrations.id),
    /** The registration's version after the change, or after the first save of a run. */
    version: integer("version").notNull(),
    at: integer("at").notNull(),
    /** Null where Hackdesk itself, or someone with no account, made the change. */
    actorId: text("actor_id"),
    action: text("action").notNull(),
    /** The applicant may not know that this change happened. */
    staffOnly: integer("staff_only", { mode: "boolean" }).notNull(),
    /** The registration as the change left it. */
    snapshot: text("snapshot", { mode: "json" }).$type<Snapshot>().notNull(),
    /** Set where the version stands for a run of draft saves. See `draft-runs.ts`. */
    saves: text("saves", { mode: "json" }).$type<Save[]>(),
  },
  (table) => [primaryKey({ columns: [table.registrationId, table.version] })],
);

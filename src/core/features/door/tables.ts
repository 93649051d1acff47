import { sql } from "drizzle-orm";
import {
  index,
  integer,
  primaryKey,
  sqliteTable,
  text,
  uniqueIndex,
} from "drizzle-orm/sqlite-core";
import { events } from "../../model/events/tables.ts";
import { registrations } from "../../model/registrations/tables.ts";
import type { Problem } from "./problems.ts";

/** A meal, a workshop or a meeting. The door itself needs no row. */
export const checkpoints = sqliteTable(
  "checkpoints",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    key: text("key").notNull(),
    name: text("name").notNull(),
    description: text("description").notNull().default(""),
    startsAt: integer("starts_at"),
    /** Null is no limit. */
    limitPerPerson: integer("limit_per_person").default(1),
    needsCheckIn: integer("needs_check_in", { mode: "boolean" }).notNull().default(true),
    needsAdmission: integer("needs_admission", { mode: "boolean" }).notNull().default(true),
    createdAt: integer("created_at").notNull(),
  },
  (table) => [uniqueIndex("checkpoints_by_key").on(table.eventId, table.key)],
);

export type Checkpoint = typeof checkpoints.$inferSelect;

export const scans = sqliteTable(
  "scans",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id").notNull(),
    nonce: text("nonce").notNull(),
    /** Null where an offline scan matched nobody. */
    registrationId: text("registration_id").references(() => registrations.id),
    /** Null is the door. */
    checkpointId: text("checkpoint_id").references(() => checkpoints.id),
    /** By the device's clock, for an offline scan. */
    scannedAt: integer("scanned_at").notNull(),
    receivedAt: integer("received_at").notNull(),
    scannerId: text("scanner_id"),
    /** The person's scans at this place, this one included, when it was recorded. */
    count: integer("count").notNull(),
    /** Why the person should not have passed. */
    flag: text("flag").$type<Problem>(),
    enteredAt: integer("entered_at"),
    exitedAt: integer("exited_at"),
    /** An undone scan keeps its row, so that sending its nonce again does not bring it back. */
    undoneAt: integer("undone_at"),
  },
  (table) => [
    uniqueIndex("scans_once").on(table.eventId, table.nonce),
    index("scans_by_event").on(table.eventId, table.id),
    index("scans_by_registration").on(table.registrationId, table.checkpointId),
    index("scans_by_checkpoint")
      .on(table.checkpointId, table.id)
      .where(sql`checkpoint_id is not null`),
  ],
);

export type Scan = typeof scans.$inferSelect;

/** Pre-printed codes, such as those on wristbands. A person may have several. */
export const linkedCodes = sqliteTable(
  "linked_codes",
  {
    eventId: text("event_id").notNull(),
    code: text("code").notNull(),
    registrationId: text("registration_id")
      .notNull()
      .references(() => registrations.id),
  },
  (table) => [
    primaryKey({ columns: [table.eventId, table.code] }),
    index("linked_codes_by_registration").on(table.registrationId),
  ],
);

import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { registrations } from "../../model/registrations/tables.ts";

export const reimbursements = sqliteTable(
  "reimbursements",
  {
    registrationId: text("registration_id")
      .primaryKey()
      .references(() => registrations.id),
    eventId: text("event_id").notNull(),
    amountCents: integer("amount_cents").notNull(),
    /** Null where there is no route, or the amount did not depend on one. */
    meters: integer("meters"),
    /** Staff chose the amount, so working amounts out again leaves it be. */
    overridden: integer("overridden", { mode: "boolean" }).notNull().default(false),
  },
  (table) => [index("reimbursements_by_event").on(table.eventId, table.registrationId)],
);

export const travelDistances = sqliteTable(
  "travel_distances",
  {
    eventId: text("event_id").notNull(),
    /** A keyed hash of origin, destination and mode, so that the table holds nobody's address. */
    trip: text("trip").notNull(),
    /** Null where there is no route. */
    meters: integer("meters"),
    measuredAt: integer("measured_at").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.eventId, table.trip] }),
    index("travel_distances_by_age").on(table.measuredAt),
  ],
);

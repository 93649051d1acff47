import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const auditTrail = sqliteTable(
  "audit_trail",
  {
    sequence: integer("sequence").primaryKey(),
    at: integer("at").notNull(),
    eventId: text("event_id"),
    actorId: text("actor_id"),
    /** The API token through which the actor acted. */
    tokenId: text("token_id"),
    action: text("action").notNull(),
    target: text("target"),
    details: text("details", { mode: "json" }).$type<object>().notNull().default({}),
    requestId: text("request_id").notNull(),
  },
  (table) => [index("audit_trail_by_event").on(table.eventId)],
);

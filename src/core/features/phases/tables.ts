import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { events } from "../../model/events/tables.ts";
import { registrations } from "../../model/registrations/tables.ts";
import type { Edge } from "./graph.ts";
import { type Data, type Input, type Output, PASS_STATUSES } from "./phase-type.ts";

/** Only types that were registered. Built-in ones live in code. */
export const phaseTypes = sqliteTable("phase_types", {
  id: text("id").primaryKey(),
  name: text("name").notNull().unique(),
  description: text("description").notNull(),
  baseUrl: text("base_url"),
  provides: text("provides", { mode: "json" }).$type<Output[]>().notNull(),
  requires: text("requires", { mode: "json" }).$type<Input[]>().notNull(),
  revision: integer("revision").notNull().default(1),
});

const dataParts = {
  restrictedData: text("restricted_data", { mode: "json" }).$type<Data>().notNull().default({}),
  readableData: text("readable_data", { mode: "json" }).$type<Data>().notNull().default({}),
};

export const phases = sqliteTable(
  "phases",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    position: integer("position").notNull(),
    name: text("name").notNull(),
    type: text("type").notNull(),
    version: integer("version").notNull(),
    /** Until then participants learn neither their pass status nor what follows from it. */
    resultsReleased: integer("results_released", { mode: "boolean" }).notNull(),
    ...dataParts,
  },
  (table) => [index("phases_by_event").on(table.eventId, table.position)],
);

/** An event's data graph. Its revision also guards the phases, since they are checked together. */
export const phaseGraphs = sqliteTable("phase_graphs", {
  eventId: text("event_id")
    .primaryKey()
    .references(() => events.id),
  revision: integer("revision").notNull(),
  edges: text("edges", { mode: "json" }).$type<Edge[]>().notNull(),
});

/** Someone who is here only because they passed the previous phase has no row. */
export const participations = sqliteTable(
  "participations",
  {
    phaseId: text("phase_id")
      .notNull()
      .references(() => phases.id),
    registrationId: text("registration_id")
      .notNull()
      .references(() => registrations.id),
    passStatus: text("pass_status", { enum: PASS_STATUSES }),
    ...dataParts,
  },
  (table) => [primaryKey({ columns: [table.registrationId, table.phaseId] })],
);

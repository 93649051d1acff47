import { integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import { events } from "../events/tables.ts";
import type { Form, Removed } from "./definition.ts";

/** Whoever writes here also renews `events.formsStamp`, in the same batch. */
export const forms = sqliteTable(
  "forms",
  {
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    key: text("key").notNull(),
    position: integer("position").notNull(),
    definition: text("definition", { mode: "json" }).$type<Form>().notNull(),
    version: integer("version").notNull().default(1),
    removed: text("removed", { mode: "json" })
      .$type<Removed>()
      .notNull()
      .default({ questions: [], rubric: [] }),
  },
  (table) => [primaryKey({ columns: [table.eventId, table.key] })],
);

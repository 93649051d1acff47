import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { Template } from "./templates.ts";

/** Where mail lands in local mode. A deployed Worker never writes here. */
export const localMailbox = sqliteTable(
  "local_mailbox",
  {
    sequence: integer("sequence").primaryKey(),
    jobId: text("job_id").notNull().unique(),
    to: text("recipient").notNull(),
    subject: text("subject").notNull(),
    text: text("text").notNull(),
    html: text("html").notNull(),
  },
  (table) => [index("local_mailbox_by_recipient").on(table.to)],
);

/** The `scope` of what belongs to no event. Any other scope is an event's id. */
export const DEPLOYMENT = "";

export const mailOptOuts = sqliteTable(
  "mail_opt_outs",
  {
    email: text("email").notNull(),
    scope: text("scope").notNull(),
    createdAt: integer("created_at").notNull(),
  },
  (table) => [primaryKey({ columns: [table.email, table.scope] })],
);

/** Only what staff or a preset have changed or added. The built-in templates are code. */
export const mailTemplates = sqliteTable(
  "mail_templates",
  {
    scope: text("scope").notNull(),
    name: text("name").notNull(),
    content: text("content", { mode: "json" }).$type<Template>().notNull(),
    version: integer("version").notNull().default(1),
  },
  (table) => [primaryKey({ columns: [table.scope, table.name] })],
);

/** A request to send mail. Its jobs carry its id as their `groupId`. */
export const mailSends = sqliteTable(
  "mail_sends",
  {
    id: text("id").primaryKey(),
    scope: text("scope").notNull(),
    template: text("template").notNull(),
    tags: text("tags", { mode: "json" }).$type<Record<string, string>>().notNull(),
    actorId: text("actor_id"),
    createdAt: integer("created_at").notNull(),
  },
  (table) => [
    index("mail_sends_by_scope").on(table.scope, table.id),
    index("mail_sends_by_actor").on(table.actorId),
  ],
);

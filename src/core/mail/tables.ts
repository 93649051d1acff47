import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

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
    sentAt: integer("sent_at").notNull(),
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

import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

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

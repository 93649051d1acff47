import { sql } from "drizzle-orm";
import { index, integer, sqliteTable, text, uniqueIndex } from "drizzle-orm/sqlite-core";

export const jobs = sqliteTable(
  "jobs",
  {
    id: text("id").primaryKey(),
    kind: text("kind").notNull(),
    eventId: text("event_id"),
    /** Whom the job concerns, so that erasing them can find it. */
    accountId: text("account_id"),
    /** Ids and plain facts. Never a secret. */
    payload: text("payload", { mode: "json" }).$type<object>().notNull(),
    /** A job is not made while another with this key is on record. */
    onceKey: text("once_key"),
    /** Ties together the jobs of one request, so that its progress can be counted. */
    groupId: text("group_id"),
    /** Bulk work waits while a job that someone is waiting for is due. */
    bulk: integer("bulk", { mode: "boolean" }).notNull().default(false),
    status: text("status", { enum: ["pending", "done", "failed"] })
      .notNull()
      .default("pending"),
    /** A claim moves this forward, so the job of a consumer that died comes due again by itself. */
    dueAt: integer("due_at").notNull(),
    /** A consumer has taken it and not yet said how it went. */
    claimed: integer("claimed", { mode: "boolean" }).notNull().default(false),
    attempts: integer("attempts").notNull().default(0),
    /** On a job that is done, why it was skipped. */
    lastError: text("last_error"),
    createdAt: integer("created_at").notNull(),
    finishedAt: integer("finished_at"),
  },
  (table) => [
    index("jobs_due").on(table.bulk, table.dueAt).where(sql`status = 'pending'`),
    uniqueIndex("jobs_once").on(table.onceKey).where(sql`once_key is not null`),
    index("jobs_by_group").on(table.groupId, table.id).where(sql`group_id is not null`),
    index("jobs_mail_log").on(table.eventId, table.id).where(sql`kind = 'mail.send'`),
    index("jobs_by_account").on(table.accountId).where(sql`account_id is not null`),
    index("jobs_by_address").on(sql`payload ->> 'to'`).where(sql`payload ->> 'to' is not null`),
    index("jobs_finished").on(table.status, table.finishedAt).where(sql`finished_at is not null`),
  ],
);

/** No job of the kind is claimed until then, because its service asked for a rest. */
export const jobPauses = sqliteTable("job_pauses", {
  kind: text("kind").primaryKey(),
  until: integer("until").notNull(),
});

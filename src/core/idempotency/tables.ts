import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

export const idempotencyKeys = sqliteTable(
  "idempotency_keys",
  {
    accountId: text("account_id").notNull(),
    key: text("key").notNull(),
    /** A digest of the request, to tell a retry from another request under the same key. */
    fingerprint: text("fingerprint").notNull(),
    /** The request that does the work. */
    requestId: text("request_id").notNull(),
    /** Null while the work is running. */
    reply: text("reply"),
    createdAt: integer("created_at").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.accountId, table.key] }),
    index("idempotency_keys_by_age").on(table.createdAt),
  ],
);

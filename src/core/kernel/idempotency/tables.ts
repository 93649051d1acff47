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
    /** Work that must not be done twice has committed, whether or not its reply was stored. */
    spent: integer("spent", { mode: "boolean" }).notNull().default(false),
    /** When that request last showed that it was alive. */
    activeAt: integer("active_at").notNull(),
    createdAt: integer("created_at").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.accountId, table.key] }),
    index("idempotency_keys_by_age").on(table.createdAt),
  ],
);

import {
  index,
  integer,
  primaryKey,
  sqliteTable,
  text,
  uniqueIndex,
} from "drizzle-orm/sqlite-core";
import { events } from "../../model/events/tables.ts";

export const mailingLists = sqliteTable(
  "mailing_lists",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id")
      .notNull()
      .references(() => events.id),
    name: text("name").notNull(),
    savedFilter: text("saved_filter").notNull(),
    /** The list's id at Mailtrain. */
    remoteId: text("remote_id").unique(),
    /** Each merge field's value, in Liquid. */
    fields: text("fields", { mode: "json" }).$type<Record<string, string>>().notNull(),
    reconciledAt: integer("reconciled_at"),
  },
  (table) => [uniqueIndex("mailing_lists_by_name").on(table.eventId, table.name)],
);

export type MailingList = typeof mailingLists.$inferSelect;

/** What each list was last told, so that a change that does not concern it costs no call. */
export const listedPeople = sqliteTable(
  "listed_people",
  {
    listId: text("list_id").notNull(),
    /** Finds the entry again after its owner has been erased, without keeping their address. */
    addressKey: text("address_key").notNull(),
    accountId: text("account_id").notNull(),
    fingerprint: text("fingerprint").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.listId, table.addressKey] }),
    index("listed_people_by_account").on(table.listId, table.accountId),
  ],
);

/** Where lists land in local mode. A deployed Worker never writes here. */
export const localListEntries = sqliteTable(
  "local_list_entries",
  {
    listId: text("list_id").notNull(),
    email: text("email").notNull(),
    fields: text("fields", { mode: "json" }).$type<Record<string, string>>().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.listId, table.email] }),
    index("local_list_entries_by_email").on(table.email),
  ],
);

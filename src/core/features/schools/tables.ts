import { sql } from "drizzle-orm";
import { index, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

/** The `list` that every event uses. An event's own additions are listed under its id. */
export const DEPLOYMENT_LIST = "";

/** Every name that is known. A merged name keeps its row, which points at the name that won. */
export const schools = sqliteTable(
  "schools",
  {
    list: text("list").notNull(),
    folded: text("folded").notNull(),
    name: text("name").notNull(),
    /** `folded` without its punctuation. Null only until a name of 0.1.0 has been folded again. */
    bare: text("bare"),
    /** The words of the name, each after a space. */
    words: text("words").notNull(),
    /** Where answers of this name count. Merges keep chains flat, so one look-up is enough. */
    canonicalName: text("canonical_name").notNull(),
    canonicalFolded: text("canonical_folded").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.list, table.folded] }),
    index("schools_bare").on(table.list, table.bare),
    index("schools_merged").on(table.canonicalFolded).where(sql`canonical_folded <> folded`),
  ],
);

/** A row for each word of each name, so that type-ahead is a range of an index. */
export const schoolWords = sqliteTable(
  "school_words",
  {
    list: text("list").notNull(),
    word: text("word").notNull(),
    folded: text("folded").notNull(),
  },
  (table) => [primaryKey({ columns: [table.list, table.word, table.folded] })],
);

import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { AnswerChanges } from "../../model/registrations/answers-sql.ts";
import type { ConsentSource, Registration } from "../../model/registrations/tables.ts";

/** How a file was read, for the next file like it. */
export interface Remembered {
  /** Each column in order, under its `headerKey`. A null field was left out on purpose. */
  columns: { key: string; field?: string | null; choice?: string | undefined }[];
  dateOrder?: "dmy" | "mdy" | undefined;
}

/** A file that was imported. Correcting it changes this row, and adds none. */
export const imports = sqliteTable(
  "imports",
  {
    id: text("id").primaryKey(),
    eventId: text("event_id").notNull(),
    name: text("name"),
    form: text("form").notNull(),
    /** A digest of the file and its sheet. */
    file: text("file").notNull(),
    /** A digest of the file and of how it was last read. */
    reading: text("reading").notNull(),
    createdAt: integer("created_at").notNull(),
    /** When it was last sent. Its rows are kept for a time after this. */
    ranAt: integer("ran_at").notNull(),
    /** Null while it is under way, and after an interruption. */
    finishedAt: integer("finished_at"),
    undoneAt: integer("undone_at"),
    remembered: text("remembered", { mode: "json" }).$type<Remembered>().notNull(),
  },
  (table) => [index("imports_by_event").on(table.eventId, table.id)],
);

export type Import = typeof imports.$inferSelect;

/** The part of a registration that a file can fill. */
export type Filled = Pick<Registration, "answers" | "submittedAt" | "withdrawnAt">;

export type Rewritten = Partial<Omit<Filled, "answers">> & { answers: AnswerChanges };

/** What an import wrote over. A null stands for no answer, or no mark. */
export interface Replaced {
  answers: AnswerChanges;
  consentSources: Record<string, ConsentSource | null>;
}

/** A registration that an import made or changed. A newcomer's row holds no answers. */
export const importedRows = sqliteTable(
  "imported_rows",
  {
    importId: text("import_id").notNull(),
    registrationId: text("registration_id").notNull(),
    /** The file does not keep them from a seat at an open event. */
    mayAttend: integer("may_attend", { mode: "boolean" }).notNull(),
    /** The version of the registration that the import left, which its history holds. */
    version: integer("version").notNull(),
    /** What corrections wrote after that version, once somebody else had made one in between. */
    rewritten: text("rewritten", { mode: "json" }).$type<Rewritten>(),
    /** Null where the import made the registration. */
    replaced: text("replaced", { mode: "json" }).$type<Replaced>(),
  },
  (table) => [primaryKey({ columns: [table.importId, table.registrationId] })],
);

export type ImportedRow = Omit<typeof importedRows.$inferSelect, "importId" | "registrationId">;

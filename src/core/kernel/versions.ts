// A resource shows a `version`. A write may send back the one that its author saw, and is refused
// if the resource has changed since. A write that sends none is not checked.
import { type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn, SQLiteTable } from "drizzle-orm/sqlite-core";
import * as z from "zod";
import { guard, type Step } from "../../platform/batch.ts";
import { refusals } from "./refusals.ts";

/** The version of something that has not been stored yet. */
export const NOT_STORED = 0;

/** The `version` of a reply. */
export const shownVersion = z
  .int()
  .describe("Send it back with a write, so that the write cannot undo a change made since.");

/** The `version` of a body. */
export const seenVersion = z
  .int()
  .min(NOT_STORED)
  .optional()
  .describe("The version that you read, or 0 if there was nothing. Any other is refused with 409.");

/** A table with `version: integer("version").notNull().default(1)`. */
type Versioned = SQLiteTable & { version: SQLiteColumn };

/** For the `set` of every write that changes what people edit. */
export function nextVersionSql(table: Versioned): SQL {
  return sql`${table.version} + 1`;
}

/** For a thing that can be deleted and made again under its name: no old copy has this version. */
export function freshVersion({ now }: { now: number }): number {
  return now;
}

/** Goes before the write. Fails the batch unless the row at `where` has the version `seen`. */
export function versionMustBeStep(table: Versioned, where: SQL, seen: number | undefined): Step {
  const stored = sql`coalesce((select ${table.version} from ${table} where ${where}), ${NOT_STORED})`;
  return seen !== undefined && guard(sql`${stored} = ${seen}`, refusals.version_conflict());
}

/**
 * Refuses a stale write before it is validated or tried in a dry run. The batch still needs a
 * guard, since another write can come between the read and the batch.
 */
export function requireVersion(current: number | undefined, seen: number | undefined): void {
  if (seen !== undefined && seen !== (current ?? NOT_STORED)) throw refusals.version_conflict();
}

import { type SQL, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Runtime } from "../../platform/runtime.ts";

const ROWS_PER_RUN = 10_000;

/** Deletes no more than one scheduled run can afford. The next run takes the rest. */
export async function deleteSome(
  { db }: Runtime,
  table: SQLiteTable,
  stale: SQL,
  most = ROWS_PER_RUN,
): Promise<void> {
  await db.run(sql`delete from ${table}
    where rowid in (select rowid from ${table} where ${stale} limit ${most})`);
}

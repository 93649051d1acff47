import { DrizzleD1Database, SQLiteD1Session } from "drizzle-orm/d1";
import { type Results, runBatch, type Step } from "./batch.ts";
import { Dialect } from "./dialect.ts";
import { perBinding, reachD1 } from "./stores.ts";

/** drizzle, less `transaction`, which D1 lacks, and with a `batch` that also takes guards and raw SQL. */
export interface Database extends Omit<DrizzleD1Database, "batch" | "transaction"> {
  /** Runs the steps in order as one transaction, in one round trip. */
  batch<const Steps extends readonly Step[]>(
    steps: Steps,
    onRowsRead?: (count: number) => void,
  ): Promise<Results<Steps>>;
}

const dialect = new Dialect();

type NoSchema = Record<string, never>;

export const openDatabase = perBinding((database: D1Database): Database => {
  const binding = reachD1(database);
  const session = new SQLiteD1Session<NoSchema, NoSchema>(binding, dialect, undefined);
  const batch: Database["batch"] = (steps, onRowsRead) => runBatch(binding, steps, onRowsRead);
  return Object.assign(new DrizzleD1Database<NoSchema>("async", dialect, session, undefined), {
    batch,
  });
});

import { type DrizzleD1Database, drizzle } from "drizzle-orm/d1";
import { type Results, runBatch, type Step } from "./batch.ts";

/** drizzle, less `transaction`, which D1 lacks, and with a `batch` that also takes guards and raw SQL. */
export interface Database extends Omit<DrizzleD1Database, "batch" | "transaction"> {
  /** Runs the steps in order as one transaction, in one round trip. */
  batch<const Steps extends readonly Step[]>(steps: Steps): Promise<Results<Steps>>;
}

export function openDatabase(binding: D1Database): Database {
  return Object.assign(drizzle(binding), {
    batch: <const Steps extends readonly Step[]>(steps: Steps) => runBatch(binding, steps),
  });
}

import { sql } from "drizzle-orm";
import { guard, type Step } from "./batch.ts";
import type { Runtime } from "./runtime.ts";

/** Runs a batch and rolls it back, so that a dry run meets the refusals that the real one would. */
export async function dryRunBatch({ db }: Pick<Runtime, "db">, steps: Step): Promise<void> {
  const rollBack = new Error("The dry run is over.");
  try {
    await db.batch([steps, guard(sql`false`, rollBack)]);
  } catch (error) {
    if (error !== rollBack) throw error;
  }
}

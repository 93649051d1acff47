import type { Context } from "../../core/context.ts";
import type { Step } from "../../platform/batch.ts";

const PEOPLE_PER_BATCH = 40;

/** Takes a step for each person. All of them together are more than one batch may hold. */
export async function commitForEach({ db }: Context, steps: readonly Step[]): Promise<void> {
  for (let start = 0; start < steps.length; start += PEOPLE_PER_BATCH) {
    await db.batch(steps.slice(start, start + PEOPLE_PER_BATCH));
  }
}

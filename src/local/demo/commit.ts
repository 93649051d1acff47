import type { Context } from "../../core/kernel/context.ts";
import { inPieces } from "../../core/kernel/pieces.ts";
import type { Step } from "../../platform/batch.ts";

const PEOPLE_PER_BATCH = 40;

/** Takes a step for each person. All of them together are more than one batch may hold. */
export async function commitForEach({ db }: Context, steps: readonly Step[]): Promise<void> {
  for (const piece of inPieces(steps, PEOPLE_PER_BATCH)) await db.batch(piece);
}

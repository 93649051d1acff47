// SQL cannot fold text, so a migration does the commonest characters and leaves the rest to this.
import { eq } from "drizzle-orm";
import type { Task } from "../../kernel/manifest.ts";
import { refoldRegistrations } from "./registrations.ts";
import { refoldSchools } from "./schools.ts";
import { refolding } from "./tables.ts";

/** A run may make 1,000 queries, and the outbox needs most of them. */
const STATEMENTS_PER_RUN = 150;

/** Schools come first, because a save copies their folded names into its registration. */
const PARTS = [
  ["schools", refoldSchools],
  ["registrations", refoldRegistrations],
] as const;

export const refold: Task = async (ctx) => {
  const waiting = await ctx.db.select().from(refolding);
  let spent = 0;
  for (const [part, refoldPiece] of PARTS) {
    let after = waiting.find((row) => row.part === part)?.doneUpTo;
    if (after === undefined) continue;
    while (after !== undefined && spent < STATEMENTS_PER_RUN) {
      const { next, statements } = await refoldPiece(ctx, after);
      after = next;
      spent += statements;
    }
    const isPart = eq(refolding.part, part);
    if (after === undefined) await ctx.db.delete(refolding).where(isPart);
    else await ctx.db.update(refolding).set({ doneUpTo: after }).where(isPart);
  }
};

import type { Step } from "../../../platform/batch.ts";
import type { ScopedContext } from "../context.ts";
import { accountIdOf } from "../rights/caller.ts";
import { auditTrail } from "./tables.ts";

interface Subject {
  /** The id of what was acted on. */
  target?: string;
  /** Ids, counts and field names. Never a secret, an address or an answer: erasure leaves it be. */
  details?: object;
}

/** The audit row of a staff action, to commit in the same batch. Name it `thing.verb`. */
export function auditStep(
  ctx: ScopedContext,
  action: `${string}.${string}`,
  subject: Subject = {},
): Step {
  const { caller } = ctx;
  return ctx.db.insert(auditTrail).values({
    at: ctx.now,
    eventId: ctx.event?.id,
    actorId: accountIdOf(caller),
    tokenId: caller.kind === "token" ? caller.tokenId : null,
    action,
    ...subject,
    requestId: ctx.requestId,
  });
}

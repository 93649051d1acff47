import { eq, isNotNull, isNull } from "drizzle-orm";
import { guard } from "../../../platform/batch.ts";
import { anyRow } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { eventRefusals } from "../../model/events/refusals.ts";
import { type EventRow, events } from "../../model/events/tables.ts";

/** A deleted event keeps its data and its slug, and only those who manage it can still reach it. */
export async function setEventDeleted(ctx: EventContext, deleted: boolean): Promise<EventRow> {
  authorize(ctx, all("events:manage"));
  const { db, event, now } = ctx;
  const isIt = eq(events.id, event.id);
  const [, [changed]] = await db.batch([
    guard(
      anyRow(events, isIt, deleted ? isNull(events.deletedAt) : isNotNull(events.deletedAt)),
      deleted ? eventRefusals.event_already_deleted() : eventRefusals.event_not_deleted(),
    ),
    db
      .update(events)
      .set({ deletedAt: deleted ? now : null })
      .where(isIt)
      .returning(),
    auditStep(ctx, deleted ? "event.deleted" : "event.restored", { target: event.id }),
  ]);
  return found(changed, eventRefusals.event_not_found);
}

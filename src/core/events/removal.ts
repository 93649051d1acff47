import { eq, isNotNull, isNull } from "drizzle-orm";
import { guard } from "../../platform/batch.ts";
import { anyRow } from "../../platform/sql.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { audit } from "../audit/record.ts";
import type { EventContext } from "../context.ts";
import { found, Refusal } from "../refusals.ts";
import { type EventFacts, withDefaults } from "./event.ts";
import { events } from "./tables.ts";

/** A deleted event keeps its data and its slug, and only those who manage it can still reach it. */
export async function setEventDeleted(ctx: EventContext, deleted: boolean): Promise<EventFacts> {
  authorize(ctx, all("events:manage"));
  const { db, event, now } = ctx;
  const isIt = eq(events.id, event.id);
  const [, [changed]] = await db.batch([
    guard(
      anyRow(events, isIt, deleted ? isNull(events.deletedAt) : isNotNull(events.deletedAt)),
      new Refusal(deleted ? "event_already_deleted" : "event_not_deleted"),
    ),
    db
      .update(events)
      .set({ deletedAt: deleted ? now : null })
      .where(isIt)
      .returning(),
    audit(ctx, deleted ? "event.deleted" : "event.restored", { target: event.id }),
  ]);
  return withDefaults(found(changed, "event_not_found"));
}

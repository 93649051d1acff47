import { type Column, eq, type SQL } from "drizzle-orm";
import type { ScopedContext } from "../context.ts";

/** At an event, its own rows. For the deployment, whose rights hold at every event, all rows. */
export function withinScope({ event }: ScopedContext, eventId: Column): SQL | undefined {
  return event && eq(eventId, event.id);
}

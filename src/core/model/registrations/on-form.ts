import { eq, isNull, type SQL } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { registrations } from "./tables.ts";

/** The registrations on a form. Deleted ones count, since they can be restored. */
export function onForm({ event }: EventContext, key: string): SQL {
  return allOf(eq(registrations.eventId, event.id), eq(registrations.form, key));
}

/** Those of them that staff see. */
export function peopleOnForm(ctx: EventContext, key: string): SQL {
  return allOf(onForm(ctx, key), isNull(registrations.deletedAt));
}

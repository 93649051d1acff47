import { eq } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { anyRow } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type EventRow, events } from "../events/tables.ts";
import { formRefusals } from "./refusals.ts";

/** Fails the batch if the event's forms are no longer those that the request was judged against. */
export function formsUnchangedStep({ id, formsStamp }: Pick<EventRow, "id" | "formsStamp">): Step {
  return guard(
    anyRow(events, eq(events.id, id), eq(events.formsStamp, formsStamp)),
    formRefusals.form_changed(),
  );
}

/** Goes first in any batch that writes forms. */
export function renewFormsStampStep({ db, event, now }: EventContext): Step {
  return [
    formsUnchangedStep(event),
    db
      .update(events)
      .set({ formsStamp: newId(now) })
      .where(eq(events.id, event.id)),
  ];
}

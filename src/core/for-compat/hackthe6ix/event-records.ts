import { eq } from "drizzle-orm";
import type { EventContext } from "../../kernel/context.ts";
import { plainText } from "../../kernel/filters/catalogue.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { type EventRow, events } from "../../model/events/tables.ts";
import { numeric, type Records, recordsOf } from "./records.ts";

export type LimitsRecord = Pick<
  EventRow,
  | "id"
  | "applicationsOpenAt"
  | "applicationsCloseAt"
  | "rsvpDeadlineAt"
  | "waitlistCutoffAt"
  | "seats"
  | "waitlistSize"
>;

/** The event's windows and sizes, as the one row of a search. */
export function limitsRecords(ctx: EventContext): Records<LimitsRecord> {
  authorize(ctx, all("events:read"));
  return recordsOf<LimitsRecord>(ctx, events, eq(events.id, ctx.event.id), {
    id: plainText(events.id),
    applicationsOpenAt: numeric(events.applicationsOpenAt),
    applicationsCloseAt: numeric(events.applicationsCloseAt),
    rsvpDeadlineAt: numeric(events.rsvpDeadlineAt),
    waitlistCutoffAt: numeric(events.waitlistCutoffAt),
    seats: numeric(events.seats),
    waitlistSize: numeric(events.waitlistSize),
  });
}

import { eq } from "drizzle-orm";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import type { EventContext } from "../context.ts";
import { plainText } from "../query/catalogue.ts";
import { numeric, type Records, recordsOf } from "../query/records.ts";
import { type EventRow, events } from "./tables.ts";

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

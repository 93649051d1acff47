import type { StoredForm } from "../forms/definition.ts";
import { eventRefusals } from "./refusals.ts";
import type { EventRow } from "./tables.ts";

export type { EventRow };

export interface Event extends EventRow {
  /** In order. The first of a kind is that kind's default. */
  forms: readonly StoredForm[];
}

export function hasStarted({ startsAt }: Pick<EventRow, "startsAt">, now: number): boolean {
  return startsAt !== null && startsAt <= now;
}

export function hasEnded({ endsAt }: Pick<EventRow, "endsAt">, now: number): boolean {
  return endsAt !== null && endsAt < now;
}

/** What a request changes about an event. Its `settings` are merged with the stored ones. */
export type EventChanges = { [Key in keyof EventRow]?: EventRow[Key] | undefined };

export function changedBy<Row extends EventRow>(event: Row, changes: EventChanges): Row {
  return { ...event, ...changes, settings: { ...event.settings, ...changes.settings } };
}

/** Applicants cannot open a deleted event, so it must not tell them anything. */
export function requireNotDeleted({ deletedAt }: Pick<EventRow, "deletedAt">): void {
  if (deletedAt !== null) throw eventRefusals.event_deleted();
}

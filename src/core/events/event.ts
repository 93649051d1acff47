import type { Form } from "../forms/definition.ts";
import { DEFAULT_EVENT_SETTINGS, type EventSettings } from "./settings.ts";
import type { EventRow } from "./tables.ts";

export interface EventFacts extends Omit<EventRow, "settings"> {
  settings: EventSettings;
}

export interface Event extends EventFacts {
  /** In order. The first of a kind is that kind's default. */
  forms: readonly Form[];
}

export function withDefaults(row: EventRow): EventFacts {
  return { ...row, settings: { ...DEFAULT_EVENT_SETTINGS, ...row.settings } };
}

export function hasStarted({ startsAt }: Pick<EventRow, "startsAt">, now: number): boolean {
  return startsAt !== null && startsAt <= now;
}

export function hasEnded({ endsAt }: Pick<EventRow, "endsAt">, now: number): boolean {
  return endsAt !== null && endsAt < now;
}

import { DAY } from "../../platform/time.ts";
import type { EventFacts } from "../events/event.ts";
import type { EventFields } from "../events/fields.ts";

/** Whether the changes would have the event erase its personal data sooner than it was going to. */
export function hastensErasure(event: EventFacts, changes: Partial<EventFields>): boolean {
  const timeOf = (endsAt: number | null, days: number | null): number =>
    (endsAt ?? Infinity) + (days ?? Infinity) * DAY;
  const { endsAt } = { ...event, ...changes };
  const { eraseAfterDays } = { ...event.settings, ...changes.settings };
  return timeOf(endsAt, eraseAfterDays) < timeOf(event.endsAt, event.settings.eraseAfterDays);
}

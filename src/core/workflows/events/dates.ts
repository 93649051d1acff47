import type { FieldError } from "../../kernel/refusals.ts";
import type { EventRow } from "../../model/events/tables.ts";

/** Pairs of dates of which the first should not be later than the second. */
const ORDER = [
  ["rsvpDeadlineAt", "endsAt", "The RSVP deadline is after the event ends."],
  ["applicationsOpenAt", "rsvpDeadlineAt", "The RSVP deadline is before applications open."],
  ["applicationsOpenAt", "endsAt", "Applications open after the event ends."],
  ["applicationsCloseAt", "endsAt", "Applications close after the event ends."],
  ["waitlistCutoffAt", "endsAt", "The last waitlist offer is after the event ends."],
  [
    "applicationsOpenAt",
    "waitlistCutoffAt",
    "The last waitlist offer is before applications open.",
  ],
] as const;

/**
 * The contradictions in which a changed date has a part. They warn and do not refuse, because
 * programs may move an event's dates one at a time.
 */
export function dateWarnings(before: EventRow | undefined, after: EventRow): FieldError[] {
  return ORDER.flatMap(([early, late, message]) => {
    const field = [early, late].find((key) => before?.[key] !== after[key]);
    const isReversed = (after[early] ?? -Infinity) > (after[late] ?? Infinity);
    return field && isReversed ? [{ field, code: "contradictory_dates", message }] : [];
  });
}

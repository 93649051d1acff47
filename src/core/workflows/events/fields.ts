import { eq, gt, not } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { anyRow } from "../../../platform/sql.ts";
import { instant, timeZone } from "../../../platform/time.ts";
import { type FieldError, invalidFields } from "../../kernel/refusals.ts";
import { CURRENT_EVENT } from "../../model/events/lookup.ts";
import { type EventRow, events } from "../../model/events/tables.ts";
import { eventSettingsSchema } from "./settings.ts";

const slug = z
  .string()
  .max(64)
  .regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, "Use lower-case letters and digits, joined by single hyphens.")
  .refine((name) => name !== CURRENT_EVENT, `"${CURRENT_EVENT}" always names the current event.`);

const places = z.int().min(0).max(1_000_000).nullable().describe("Null is no limit.");
const teamSize = z.int().min(1).max(100);

/** What an organiser chooses about an event. */
export const eventFieldsSchema = z.strictObject({
  slug,
  name: z.string().trim().min(1).max(200),
  summary: z.string().max(2000),
  brief: z.string().max(50_000).describe("Hidden from participants until the start."),
  color: z.string().regex(/^#[0-9a-fA-F]{6}$/, "Must be a colour such as #4f46e5."),
  timeZone,
  admission: z.enum(["reviewed", "open"]),
  applicationsOpenAt: instant.nullable(),
  applicationsCloseAt: instant.nullable(),
  rsvpDeadlineAt: instant.nullable(),
  waitlistCutoffAt: instant.nullable().describe("No waitlist offer goes out by itself after this."),
  startsAt: instant.nullable(),
  endsAt: instant.nullable(),
  seats: places,
  waitlistSize: places,
  minTeamSize: teamSize,
  maxTeamSize: teamSize,
  hidden: z.boolean(),
  current: z.boolean().describe("The event that `current` and the single-event APIs mean."),
  settings: eventSettingsSchema.partial(),
});

export type EventFields = z.output<typeof eventFieldsSchema>;

/** Pairs of fields of which the first may not exceed the second. */
const RANGES = [
  ["applicationsOpenAt", "applicationsCloseAt", "Applications cannot close before they open."],
  ["startsAt", "endsAt", "The event cannot end before it starts."],
  ["minTeamSize", "maxTeamSize", "The largest team cannot be smaller than the smallest."],
] as const;

type Range = (typeof RANGES)[number];

function rangeError([, high, message]: Range): FieldError {
  return { field: high, code: "too_small", message };
}

export function checkRanges(event: Partial<Pick<EventRow, Range[0 | 1]>>): void {
  const errors: FieldError[] = RANGES.filter(
    ([low, high]) => (event[low] ?? -Infinity) > (event[high] ?? Infinity),
  ).map(rangeError);
  if (errors.length > 0) throw invalidFields(errors);
}

/** `checkRanges` for the row as written, since a parallel edit may have moved a pair's other end. */
export function rangesHoldStep(eventId: string): Step {
  return RANGES.map((range) => {
    const isReversed = gt(events[range[0]], events[range[1]]);
    return guard(
      not(anyRow(events, eq(events.id, eventId), isReversed)),
      invalidFields([rangeError(range)]),
    );
  });
}

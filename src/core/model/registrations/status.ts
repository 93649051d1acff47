import { type SQL, sql } from "drizzle-orm";
import type { EventRow } from "../events/tables.ts";
import { registrationRefusals } from "./refusals.ts";
import { type Registration, registrations } from "./tables.ts";

type Deadlines = Pick<EventRow, "applicationsOpenAt" | "applicationsCloseAt" | "rsvpDeadlineAt">;

type Facts = Deadlines &
  Pick<Registration, "submittedAt" | "withdrawnAt" | "releasedDecision" | "rsvp" | "checkedInAt">;

/** The times that hold for one person: their own where they have them, else the event's. */
export function deadlinesFor(event: Deadlines, personal?: Deadlines): Deadlines {
  return {
    applicationsOpenAt: personal?.applicationsOpenAt ?? event.applicationsOpenAt,
    applicationsCloseAt: personal?.applicationsCloseAt ?? event.applicationsCloseAt,
    rsvpDeadlineAt: personal?.rsvpDeadlineAt ?? event.rsvpDeadlineAt,
  };
}

export function applicationWindow(
  event: Deadlines,
  personal: Deadlines | undefined,
  now: number,
): "upcoming" | "open" | "closed" {
  const { applicationsOpenAt, applicationsCloseAt } = deadlinesFor(event, personal);
  if (now < (applicationsOpenAt ?? -Infinity)) return "upcoming";
  return now > (applicationsCloseAt ?? Infinity) ? "closed" : "open";
}

export function requireOpenApplications(
  { event, now }: { event: Deadlines; now: number },
  personal: Deadlines | undefined,
): void {
  const window = applicationWindow(event, personal, now);
  if (window === "upcoming") throw registrationRefusals.applications_not_open();
  if (window === "closed") throw registrationRefusals.applications_closed();
}

export const STATUSES = [
  "draft",
  "submitted",
  "withdrawn",
  "accepted",
  "waitlisted",
  "rejected",
  "expired",
  "confirmed",
  "declined",
  "checkedIn",
] as const;

export type Status = (typeof STATUSES)[number];

/** One word for the facts as the applicant knows them. An unreleased decision plays no part. */
export function statusOf(event: Deadlines, facts: Facts, now: number): Status {
  if (facts.checkedInAt !== null) return "checkedIn";
  if (facts.withdrawnAt !== null) return "withdrawn";
  if (facts.releasedDecision === null) return facts.submittedAt === null ? "draft" : "submitted";
  if (facts.releasedDecision !== "accepted") return facts.releasedDecision;
  if (facts.rsvp !== null) return facts.rsvp === "yes" ? "confirmed" : "declined";
  return now > (deadlinesFor(event, facts).rsvpDeadlineAt ?? Infinity) ? "expired" : "accepted";
}

/** `statusOf` for the row of `registrations` in scope. */
export function statusSql(event: Deadlines, now: number): SQL<Status> {
  const { checkedInAt, withdrawnAt, releasedDecision, submittedAt, rsvp } = registrations;
  return sql`(case
    when ${checkedInAt} is not null then 'checkedIn'
    when ${withdrawnAt} is not null then 'withdrawn'
    when ${releasedDecision} is null then iif(${submittedAt} is null, 'draft', 'submitted')
    when ${releasedDecision} <> 'accepted' then ${releasedDecision}
    when ${rsvp} is not null then iif(${rsvp} = 'yes', 'confirmed', 'declined')
    when coalesce(${registrations.rsvpDeadlineAt}, ${event.rsvpDeadlineAt}) < ${now} then 'expired'
    else 'accepted' end)`;
}

/** The row of `registrations` in scope has a decision or deadline that has not been released. */
export const isUnreleased: SQL = sql`(${registrations.withdrawnAt} is null
  and (${registrations.decision} is not ${registrations.releasedDecision} or ${registrations.unreleasedDeadlineAt} is not null))`;

import { eq } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import type { EventContext } from "../../kernel/context.ts";
import { mailNoticeStep } from "../notify/mail.ts";
import { changeRegistrationsStep } from "./change.ts";
import { changeSeatsStep } from "./seat-changes.ts";
import { type Registration, registrations } from "./tables.ts";

interface Submission {
  id: string;
  before: Registration | undefined;
  notify: boolean;
}

/** Someone who withdrew gave up their offer or their place in line. A rejection stands. */
function freshStart({ decision, releasedDecision }: Registration): Partial<Registration> {
  return {
    withdrawnAt: null,
    rsvp: null,
    rsvpAt: null,
    rsvpDeadlineAt: null,
    unreleasedDeadlineAt: null,
    ...(decision !== "rejected" && { decision: null }),
    ...(releasedDecision !== "rejected" && { releasedDecision: null, releasedAt: null }),
  };
}

/** The facts of someone whom an open event has let in. */
export function admittedAt(now: number): Partial<Registration> {
  const decision = "accepted";
  return { decision, releasedDecision: decision, releasedAt: now, rsvp: "yes", rsvpAt: now };
}

/** Marks a registration as submitted. In an open event that also admits it, or finds no seat. */
export function submitStep(ctx: EventContext, { id, before, notify }: Submission): Step {
  const { event, now } = ctx;
  const wasRejected = before?.releasedDecision === "rejected";
  const admits = event.admission === "open" && !wasRejected;
  const change = changeRegistrationsStep(ctx, {
    action: "submitted",
    scope: eq(registrations.id, id),
    set: {
      submittedAt: now,
      ...(before && before.withdrawnAt !== null && freshStart(before)),
      ...(admits && admittedAt(now)),
      // A rejection that they have not been told of waits for its release, like any other.
      ...(before?.decision === "rejected" && { decision: "rejected" }),
    },
  });
  return [
    admits ? changeSeatsStep(ctx, { one: change.touched, only: "takes" }, change) : change,
    // The receipt promises news, and someone who knows of their rejection will get none.
    notify &&
      !wasRejected &&
      mailNoticeStep(ctx, change.touched, admits ? "confirmed" : "submitted"),
  ];
}

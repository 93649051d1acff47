import { eq, sql } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import { newId } from "../../platform/ids.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { passTheDoor } from "../attendance/judge.ts";
import { checkInUndone } from "../attendance/log.ts";
import type { EventContext } from "../context.ts";
import { Refusal } from "../refusals.ts";
import { changeRegistrations } from "../registrations/change.ts";
import { loadRegistrant, type Registrant, registrationMust } from "../registrations/lookup.ts";
import { retryingRaces } from "../registrations/retry.ts";
import { type Status, statusOf } from "../registrations/status.ts";
import { registrations } from "../registrations/tables.ts";
import { withdrawal } from "../registrations/withdraw.ts";
import { commitWrite } from "../registrations/write.ts";
import { type Facts, factSteps } from "./decide.ts";

const ACCEPTED = { decision: "accepted", release: true } as const;

const FACTS = {
  draft: { decision: null, release: true },
  submitted: { decision: null, release: true },
  accepted: { ...ACCEPTED, offerAgain: true, rsvp: null },
  waitlisted: { decision: "waitlisted", release: true },
  rejected: { decision: "rejected", release: true },
  confirmed: { ...ACCEPTED, rsvp: "yes" },
  checkedIn: { ...ACCEPTED, rsvp: "yes", silent: true },
  withdrawn: { rsvp: "no" },
} as const satisfies Partial<Record<Status, Facts>>;

export type SettableStatus = keyof typeof FACTS;

export const SETTABLE_STATUSES = Object.keys(FACTS) as [SettableStatus, ...SettableStatus[]];

function stepsTo(ctx: EventContext, before: Registrant, status: SettableStatus): Step {
  const { id, withdrawnAt, submittedAt, releasedDecision } = before;
  const { now } = ctx;
  if (status === "withdrawn") {
    const declines = releasedDecision === "accepted";
    return [factSteps(ctx, id, declines ? FACTS.withdrawn : {}), !declines && withdrawal(ctx, id)];
  }
  const isDraft = status === "draft";
  return [
    (withdrawnAt !== null || isDraft !== (submittedAt === null)) &&
      changeRegistrations(ctx, {
        action: "edited",
        scope: eq(registrations.id, id),
        set: { withdrawnAt: null, submittedAt: isDraft ? null : (submittedAt ?? now) },
      }).steps,
    factSteps(ctx, id, FACTS[status]),
    status === "checkedIn" &&
      passTheDoor(ctx, { registrationId: id, nonce: newId(now), scannedAt: now }),
  ];
}

/**
 * Takes a registration from any status to another in one commit, releasing the decision that this
 * implies. Someone who holds an offer withdraws by declining it. With `kind`, no other is found.
 */
export function setStatus(
  ctx: EventContext,
  id: string,
  status: SettableStatus,
  kind?: string,
): Promise<Registrant> {
  authorize(ctx, all("decisions:write"));
  authorize(ctx, all("decisions:release"));
  return retryingRaces(ctx, async (fresh) => {
    const before = await loadRegistrant(fresh, id);
    if (kind !== undefined && before.kind !== kind) throw new Refusal("registration_not_found");
    const present = statusOf(fresh.event, before, fresh.now);
    if (present === status) return before;
    if ([present, status].includes("checkedIn")) authorize(fresh, all("door:scan"));
    const steps = [
      registrationMust(
        id,
        sql`${registrations.version} = ${before.version}`,
        "registration_changed",
      ),
      present === "checkedIn" && checkInUndone(fresh, id),
      stepsTo(fresh, before, status),
    ];
    return (await commitWrite(fresh, { id, steps, before })).registrant;
  });
}

import { eq, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { type Facts, setFactsStep } from "../../features/admissions/decide.ts";
import { undoCheckInStep } from "../../features/door/log.ts";
import { passTheDoorStep } from "../../features/door/verdicts.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import {
  loadRegistrantUnchecked,
  type Registrant,
  registrationMustStep,
} from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { type Status, statusOf } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { commitWrite } from "../../model/registrations/write.ts";
import { withdrawStep } from "./withdraw.ts";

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

function moveToStatusStep(ctx: EventContext, before: Registrant, status: SettableStatus): Step {
  const { id, withdrawnAt, submittedAt, releasedDecision } = before;
  const { now } = ctx;
  if (status === "withdrawn") {
    const declines = releasedDecision === "accepted";
    return [
      setFactsStep(ctx, id, declines ? FACTS.withdrawn : {}),
      !declines && withdrawStep(ctx, id),
    ];
  }
  const isDraft = status === "draft";
  return [
    (withdrawnAt !== null || isDraft !== (submittedAt === null)) &&
      changeRegistrationsStep(ctx, {
        action: "edited",
        scope: eq(registrations.id, id),
        set: { withdrawnAt: null, submittedAt: isDraft ? null : (submittedAt ?? now) },
      }),
    setFactsStep(ctx, id, FACTS[status]),
    status === "checkedIn" &&
      passTheDoorStep(ctx, { registrationId: id, nonce: newId(now), scannedAt: now }),
  ];
}

/**
 * Takes a registration from any status to another in one commit, releasing the decision that this
 * implies. Someone who holds an offer withdraws by declining it. With `kind`, a registration of
 * another kind is not found.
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
    const before = await loadRegistrantUnchecked(fresh, id);
    if (kind !== undefined && before.kind !== kind)
      throw registrationRefusals.registration_not_found();
    const present = statusOf(fresh.event, before, fresh.now);
    if (present === status) return before;
    if ([present, status].includes("checkedIn")) authorize(fresh, all("door:scan"));
    const steps = [
      registrationMustStep(
        id,
        sql`${registrations.version} = ${before.version}`,
        registrationRefusals.registration_changed,
      ),
      present === "checkedIn" && undoCheckInStep(fresh, id),
      moveToStatusStep(fresh, before, status),
    ];
    return (await commitWrite(fresh, { id, steps, before })).registrant;
  });
}

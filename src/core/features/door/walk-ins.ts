import { eq, not, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { admissibleSql } from "../../model/registrations/at-the-door.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { inEvent, registrationMustStep } from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { type Addressed, planByAddress } from "../applying/by-address.ts";
import { type Attendee, selectAttendees, viewAttendee } from "./attendees.ts";
import { passTheDoorStep } from "./verdicts.ts";

interface AdmitOptions {
  /** False gives them a place, and leaves the check-in for when they arrive. */
  checkIn: boolean;
}

/** Gives a registration a confirmed place, whatever its status. A hacker needs a free seat. */
async function admitAfter(
  ctx: EventContext,
  first: Step,
  id: string,
  { checkIn }: AdmitOptions,
): Promise<Attendee> {
  const { now } = ctx;
  const scope = eq(registrations.id, id);
  const place = changeRegistrationsStep(ctx, {
    action: "walkedIn",
    scope,
    when: not(admissibleSql(ctx)),
    set: {
      submittedAt: sql`coalesce(${registrations.submittedAt}, ${now})`,
      withdrawnAt: null,
      decision: "accepted",
      releasedDecision: "accepted",
      releasedAt: now,
      unreleasedDeadlineAt: null,
      rsvp: "yes",
      rsvpAt: now,
    },
  });
  const [, [row]] = await ctx.db.batch([
    [
      first,
      changeSeatsStep(ctx, { one: place.touched, only: "takes" }, place),
      checkIn && passTheDoorStep(ctx, { registrationId: id, nonce: newId(now), scannedAt: now }),
      auditStep(ctx, "walk-in.admitted", { target: id }),
    ],
    selectAttendees(ctx, scope),
  ]);
  return viewAttendee(ctx, row);
}

/** Admits someone whom the door would refuse, such as a person on the waitlist who has turned up. */
export function admitAttendee(
  ctx: EventContext,
  id: string,
  arrival: AdmitOptions,
): Promise<Attendee> {
  authorize(ctx, all("door:manage"));
  const exists = registrationMustStep(
    id,
    inEvent(ctx.event),
    registrationRefusals.registration_not_found,
  );
  return admitAfter(ctx, exists, id, arrival);
}

export interface Newcomer extends Addressed, AdmitOptions {
  /** A consent given on paper. */
  guardianConsented?: boolean | undefined;
  /** Skips the form's submit rules. */
  incomplete?: boolean | undefined;
}

/** Registers and admits a guest or a walk-in, both or neither. */
export function admitNewcomer(ctx: EventContext, newcomer: Newcomer): Promise<Attendee> {
  authorize(ctx, all("door:manage"));
  return retryingRaces(ctx, (fresh) => {
    const { id, steps } = planByAddress(fresh, newcomer);
    return admitAfter(fresh, steps, id, newcomer);
  });
}

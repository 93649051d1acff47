import { eq, not, sql } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import { newId } from "../../platform/ids.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { freeExpiredSeats } from "../admissions/seats.ts";
import { audit } from "../audit/record.ts";
import type { EventContext } from "../context.ts";
import { HACKER } from "../forms/definition.ts";
import { type Addressed, planByAddress } from "../registrations/by-address.ts";
import { changeRegistrations } from "../registrations/change.ts";
import { inEvent, registrationMust } from "../registrations/lookup.ts";
import { retryingRaces } from "../registrations/retry.ts";
import { registrations } from "../registrations/tables.ts";
import { type Attendee, selectAttendees, viewAttendee } from "./attendees.ts";
import { passTheDoor } from "./judge.ts";
import { admissibleSql } from "./problems.ts";

interface Arrival {
  /** False gives them a place, and leaves the check-in for when they arrive. */
  checkIn: boolean;
}

/** Gives a registration a confirmed place, whatever its status. A hacker needs a free seat. */
async function admitAfter(
  ctx: EventContext,
  first: Step,
  id: string,
  { checkIn }: Arrival,
): Promise<Attendee> {
  const { now } = ctx;
  const scope = eq(registrations.id, id);
  const place = changeRegistrations(ctx, {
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
      holdsSeat: eq(registrations.kind, HACKER),
    },
  });
  const [, [row]] = await ctx.db.batch([
    [
      first,
      freeExpiredSeats(ctx),
      place.steps,
      checkIn && passTheDoor(ctx, { registrationId: id, nonce: newId(now), scannedAt: now }),
      audit(ctx, "walk-in.admitted", { target: id }),
    ],
    selectAttendees(ctx, scope),
  ]);
  return viewAttendee(ctx, row);
}

/** Admits someone whom the door would refuse, such as a person on the waitlist who has turned up. */
export function admitAttendee(ctx: EventContext, id: string, arrival: Arrival): Promise<Attendee> {
  authorize(ctx, all("door:manage"));
  const exists = registrationMust(id, inEvent(ctx.event), "registration_not_found");
  return admitAfter(ctx, exists, id, arrival);
}

export interface Newcomer extends Addressed, Arrival {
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

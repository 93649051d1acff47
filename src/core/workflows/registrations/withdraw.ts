import { eq, isNull, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import { leaveTeamsStep } from "../../features/teams/membership.ts";
import { teamRefusals } from "../../features/teams/refusals.ts";
import { isContestUnderWay } from "../../features/teams/window.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { mailNoticeStep } from "../../model/notify/mail.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import {
  inEvent,
  loadRegistrantUnchecked,
  type Registrant,
  registrationMustStep,
  requireOwn,
  selectRegistrants,
} from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { registrations } from "../../model/registrations/tables.ts";

/** The steps of a withdrawal. */
export function withdrawStep(ctx: EventContext, id: string, notify = false): Step {
  const scope = eq(registrations.id, id);
  const { rsvp, rsvpAt } = registrations;
  const change = changeRegistrationsStep(ctx, {
    action: "withdrawn",
    scope,
    when: isNull(registrations.withdrawnAt),
    set: {
      withdrawnAt: ctx.now,

      seatGuaranteed: false,
      rsvp: sql`iif(${rsvp} = 'yes', 'no', ${rsvp})`,
      rsvpAt: sql`iif(${rsvp} = 'yes', ${ctx.now}, ${rsvpAt})`,
    },
  });
  return [
    registrationMustStep(
      id,
      isNull(registrations.checkedInAt),
      registrationRefusals.too_late_to_withdraw,
    ),
    leaveTeamsStep(ctx, scope),
    changeSeatsStep(ctx, { one: scope, only: "frees" }, change),
    notify && mailNoticeStep(ctx, change.touched, "withdrawn"),
  ];
}

/**
 * Gives up any seat and team, until check-in or a contest's start. Doing it twice changes nothing.
 */
export function withdrawOwnStep(ctx: EventContext, kind?: string): Step {
  authorize(ctx, self("registrations:write"));
  const { id, teamId } = requireOwn(ctx, kind);
  if (teamId !== null && isContestUnderWay(ctx)) throw teamRefusals.teams_locked();
  return withdrawStep(ctx, id, true);
}

async function commit(ctx: EventContext, id: string, steps: Step): Promise<Registrant> {
  const [, [registrant]] = await ctx.db.batch([
    steps,
    selectRegistrants(ctx, eq(registrations.id, id)),
  ]);
  return found(registrant, registrationRefusals.registration_not_found);
}

export async function withdrawOwn(ctx: EventContext, kind?: string): Promise<Registrant> {
  const steps = withdrawOwnStep(ctx, kind);
  return commit(ctx, requireOwn(ctx, kind).id, steps);
}

export async function withdrawRegistration(
  ctx: EventContext,
  id: string,
  { notify }: { notify: boolean },
): Promise<Registrant> {
  authorize(ctx, all("registrations:write"));
  const stands = allOf(inEvent(ctx.event), isNull(registrations.withdrawnAt));
  return retryingRaces(ctx, async (fresh) => {
    const before = await loadRegistrantUnchecked(fresh, id);
    if (before.withdrawnAt !== null) return before;
    return commit(fresh, id, [
      registrationMustStep(id, stands, registrationRefusals.registration_changed),
      auditStep(fresh, "registration.withdrawn", { target: id }),
      withdrawStep(fresh, id, notify),
    ]);
  });
}

import { eq, isNull, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import { leaveTeamsStep } from "../../features/teams/membership.ts";
import { teamRefusals } from "../../features/teams/refusals.ts";
import { mustNotLeadOthersStep } from "../../features/teams/solo.ts";
import { isContestUnderWay } from "../../features/teams/window.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { mailRegistrantsStep } from "../../model/notify/mail.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import {
  inEvent,
  loadRegistrant,
  type Registrant,
  registrationMustStep,
  requireOwn,
  selectRegistrants,
} from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { registrations } from "../../model/registrations/tables.ts";

/** The steps of a withdrawal. They check no right. */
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
    notify && mailRegistrantsStep(ctx, change.touched, "withdrawn"),
  ];
}

async function withdraw(
  ctx: EventContext,
  id: string,
  { notify, first }: { notify: boolean; first: Step },
): Promise<Registrant> {
  const [, [registrant]] = await ctx.db.batch([
    [first, withdrawStep(ctx, id, notify)],
    selectRegistrants(ctx, eq(registrations.id, id)),
  ]);
  return found(registrant, registrationRefusals.registration_not_found);
}

/** Gives up any seat and team, until check-in or a contest's start. Twice changes nothing. */
export async function withdrawOwn(
  ctx: EventContext,
  kind?: string,
  { unlessLeading = false } = {},
): Promise<Registrant> {
  authorize(ctx, self("registrations:write"));
  const { id, teamId } = requireOwn(ctx, kind);
  if (teamId !== null && isContestUnderWay(ctx)) throw teamRefusals.teams_locked();
  return withdraw(ctx, id, { notify: true, first: unlessLeading && mustNotLeadOthersStep(id) });
}

export async function withdrawRegistration(
  ctx: EventContext,
  id: string,
  { notify }: { notify: boolean },
): Promise<Registrant> {
  authorize(ctx, all("registrations:write"));
  const stands = allOf(inEvent(ctx.event), isNull(registrations.withdrawnAt));
  return retryingRaces(ctx, async (fresh) => {
    const before = await loadRegistrant(fresh, id);
    if (before.withdrawnAt !== null) return before;
    const first = [
      registrationMustStep(id, stands, registrationRefusals.registration_changed),
      auditStep(fresh, "registration.withdrawn", { target: id }),
    ];
    return withdraw(fresh, id, { notify, first });
  });
}

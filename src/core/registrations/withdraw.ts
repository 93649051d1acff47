import { eq, isNull, sql } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import { allOf } from "../../platform/sql.ts";
import { authorize } from "../access/authorize.ts";
import { all, self } from "../access/grants.ts";
import { refillSoon } from "../admissions/seats.ts";
import { audit } from "../audit/record.ts";
import type { EventContext } from "../context.ts";
import { mailRegistrants } from "../mail/send.ts";
import { found, Refusal } from "../refusals.ts";
import { leaveTeams } from "../teams/membership.ts";
import { mustNotLeadOthers } from "../teams/solo.ts";
import { isContestUnderWay } from "../teams/window.ts";
import { changeRegistrations } from "./change.ts";
import {
  inEvent,
  loadRegistrant,
  type Registrant,
  registrationMust,
  requireOwn,
  selectRegistrants,
} from "./lookup.ts";
import { retryingRaces } from "./retry.ts";
import { registrations } from "./tables.ts";

/** The steps of a withdrawal. They check no right. */
export function withdrawal(ctx: EventContext, id: string, notify = false): Step {
  const scope = eq(registrations.id, id);
  const { rsvp, rsvpAt } = registrations;
  const { steps, touched } = changeRegistrations(ctx, {
    action: "withdrawn",
    scope,
    when: isNull(registrations.withdrawnAt),
    set: {
      withdrawnAt: ctx.now,
      holdsSeat: false,
      seatGuaranteed: false,
      rsvp: sql`iif(${rsvp} = 'yes', 'no', ${rsvp})`,
      rsvpAt: sql`iif(${rsvp} = 'yes', ${ctx.now}, ${rsvpAt})`,
    },
  });
  return [
    registrationMust(id, isNull(registrations.checkedInAt), "too_late_to_withdraw"),
    leaveTeams(ctx, scope),
    steps,
    notify && mailRegistrants(ctx, touched, "withdrawn"),
    refillSoon(ctx),
  ];
}

async function withdraw(
  ctx: EventContext,
  id: string,
  { notify, first }: { notify: boolean; first: Step },
): Promise<Registrant> {
  const [, [registrant]] = await ctx.db.batch([
    [first, withdrawal(ctx, id, notify)],
    selectRegistrants(ctx, eq(registrations.id, id)),
  ]);
  return found(registrant, "registration_not_found");
}

/** Gives up any seat and team, until check-in or a contest's start. Twice changes nothing. */
export async function withdrawOwn(
  ctx: EventContext,
  kind?: string,
  { unlessLeading = false } = {},
): Promise<Registrant> {
  authorize(ctx, self("registrations:write"));
  const { id, teamId } = requireOwn(ctx, kind);
  if (teamId !== null && isContestUnderWay(ctx)) throw new Refusal("teams_locked");
  return withdraw(ctx, id, { notify: true, first: unlessLeading && mustNotLeadOthers(id) });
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
      registrationMust(id, stands, "registration_changed"),
      audit(fresh, "registration.withdrawn", { target: id }),
    ];
    return withdraw(fresh, id, { notify, first });
  });
}

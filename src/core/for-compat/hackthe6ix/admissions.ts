// The original sends no mail when a status changes, and never moves a deadline that has passed.

import { eq, isNotNull, type SQL } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import { type Assigned, type Assignment, assignByRank } from "../../features/admissions/assign.ts";
import { decideStep, type Facts, guardFactsStep } from "../../features/admissions/decide.ts";
import { admissionRefusals } from "../../features/admissions/refusals.ts";
import {
  markReleasedStep,
  plannedDeadlineSql,
  releaseManyStep,
  usableDeadlineSql,
} from "../../features/admissions/release.ts";
import { answerOfferStep, canAnswer } from "../../features/admissions/rsvp.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { inEvent, registrationMustStep } from "../../model/registrations/lookup.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { NO_LIMIT } from "../../model/registrations/seats.ts";
import { isUnreleased } from "../../model/registrations/status.ts";
import { type Decision, registrations } from "../../model/registrations/tables.ts";

/** Assigns by rank, and at once releases what changes for people who have had a decision. */
export function assignAndUpdateReleased(
  ctx: EventContext,
  assignment: Assignment,
): Promise<Assigned> {
  authorize(ctx, all("decisions:release"));
  const deadline =
    assignment.promotedDeadlineAt === undefined ? usableDeadlineSql(ctx) : plannedDeadlineSql;
  function releaseAgainStep(changed: SQL): Step {
    const scope = eq(registrations.eventId, ctx.event.id);
    const when = allOf(changed, isNotNull(registrations.releasedDecision));
    const change = markReleasedStep(ctx, { scope, when }, deadline);
    return changeSeatsStep(ctx, { many: change.touched, only: "takes" }, change);
  }
  return assignByRank(ctx, assignment, { limit: NO_LIMIT }, releaseAgainStep);
}

/** Releases every decision that is waiting, and gives the ids of those people's accounts. */
export async function releaseEveryone(ctx: EventContext): Promise<string[]> {
  authorize(ctx, all("decisions:release"));
  const { db } = ctx;
  const scope = inEvent(ctx.event);
  const [released] = await db.batch([
    db
      .select({ id: registrations.accountId })
      .from(registrations)
      .where(allOf(scope, isUnreleased)),
    releaseManyStep(ctx, markReleasedStep(ctx, { scope }, plannedDeadlineSql)),
  ]);
  return released.map(({ id }) => id);
}

export type StatusFacts = Pick<Facts, "decision" | "release" | "rsvp">;

/**
 * The facts that were asked for, with those that follow from them. An RSVP needs an offer, so it
 * accepts and releases too. Someone whose decision is released sees a new one at once.
 */
export function impliedFacts(
  before: { decision: Decision | null; isReleased: boolean },
  asked: StatusFacts,
): StatusFacts | undefined {
  const { rsvp } = asked;
  const needsOffer = rsvp && asked.decision === undefined && before.decision !== "accepted";
  const decision = needsOffer ? "accepted" : asked.decision;
  const release = before.isReleased ? decision !== undefined : asked.release || Boolean(rsvp);
  if (decision === undefined && rsvp === undefined && !release) return undefined;
  return { decision, rsvp, release };
}

export function setStatusFactsStep(ctx: EventContext, id: string, facts: StatusFacts): Step {
  const { decision, release, rsvp } = facts;
  const scope = eq(registrations.id, id);
  return guardFactsStep(ctx, id, facts, [
    decision !== undefined && decideStep(ctx, scope, decision, facts),
    release && markReleasedStep(ctx, { scope }, plannedDeadlineSql),
    Boolean(rsvp) && registrationMustStep(id, canAnswer, admissionRefusals.no_offer),
    rsvp !== undefined && answerOfferStep(ctx, id, rsvp, { silent: true }),
  ]);
}

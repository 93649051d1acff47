import { eq, isNotNull, isNull, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found, invalidField } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import {
  isOwnRegistration,
  type Registrant,
  registrationMustStep,
  selectRegistrants,
  theRegistration,
} from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { reserveOwnSeatsStep } from "../../model/registrations/reserved-seats.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { hasOpenOffer, wasOffered } from "../../model/registrations/seats.ts";
import {
  type Decision,
  type Registration,
  registrations,
} from "../../model/registrations/tables.ts";
import { reviewRefusals } from "../review/refusals.ts";
import { admissionRefusals } from "./refusals.ts";
import { offerDeadline, type ReleaseOptions, releaseStep } from "./release.ts";
import { answerOfferStep, canAnswer } from "./rsvp.ts";

/** The facts that a caller may make a change depend on. */
type Expected = {
  [Key in
    | "submittedAt"
    | "decision"
    | "releasedDecision"
    | "rsvp"
    | "seatGuaranteed"
    | "checkedInAt"]?: Registration[Key] | undefined;
};

/** What to set. A fact that is left out stays. They apply in the order in which they stand here. */
export interface Facts extends ReleaseOptions {
  decision?: Decision | null | undefined;
  /** With an acceptance: this person's own deadline. It shows with the offer. */
  rsvpDeadlineAt?: number | undefined;
  /** With an acceptance: an offer that has expired or was declined is made again. */
  offerAgain?: boolean | undefined;
  release?: boolean | undefined;
  /** Answers on their behalf, whatever the deadline, or clears the answer. */
  rsvp?: Registration["rsvp"] | undefined;
  seatGuaranteed?: boolean | undefined;
  /** Nothing changes unless these still hold. */
  expected?: Expected | undefined;
}

function authorizeFacts(ctx: EventContext, facts: Facts): void {
  authorize(ctx, all("decisions:write"), all("decisions:release"), all("rsvp:write"));
  if (facts.decision !== undefined || facts.seatGuaranteed !== undefined) {
    authorize(ctx, all("decisions:write"));
  }
  if (facts.release) authorize(ctx, all("decisions:release"));
  if (facts.rsvp !== undefined) authorize(ctx, all("rsvp:write"));
  if (facts.expected?.decision !== undefined) authorize(ctx, all("decisions:read"));
}

function stillHold(expected: Expected): SQL {
  const given = Object.entries(expected).filter(([, value]) => value !== undefined);
  return allOf(
    ...given.map(([key, value]) => {
      const column = registrations[key as keyof Expected];
      return sql`${column} is ${sql.param(value, column)}`;
    }),
  );
}

/** What `unreleasedDeadlineAt` becomes on acceptance. */
function waitingDeadline(ctx: EventContext, { rsvpDeadlineAt, offerAgain }: Facts): SQL {
  const chosen = sql`coalesce(${rsvpDeadlineAt ?? null}, ${registrations.unreleasedDeadlineAt})`;
  return sql`(case
    when not ${wasOffered} then ${chosen}
    when ${registrations.rsvp} is 'yes' or ${hasOpenOffer(ctx)} then null
    else coalesce(${chosen}, ${offerAgain ? offerDeadline(ctx) : null}) end)`;
}

export function decideStep(
  ctx: EventContext,
  scope: SQL,
  decision: Decision | null,
  facts: Facts,
): Step {
  const { rsvpDeadlineAt } = facts;
  const waiting = decision === "accepted" ? waitingDeadline(ctx, facts) : sql`null`;
  return [
    changeRegistrationsStep(ctx, {
      action: "decided",
      scope,
      when: sql`(${registrations.decision} is not ${decision}
        or ${registrations.unreleasedDeadlineAt} is not ${waiting})`,
      set: { decision, unreleasedDeadlineAt: waiting },
    }),
    reserveOwnSeatsStep(ctx, scope, rsvpDeadlineAt),
    // They already know of their offer, so its new deadline needs no release.
    rsvpDeadlineAt !== undefined &&
      changeRegistrationsStep(ctx, {
        action: "edited",
        scope,
        when: sql`${hasOpenOffer(ctx)} and ${registrations.rsvpDeadlineAt} is not ${rsvpDeadlineAt}`,
        set: { rsvpDeadlineAt },
      }),
  ];
}

function guaranteeSeatStep(ctx: EventContext, id: string, seatGuaranteed: boolean): Step {
  return [
    seatGuaranteed &&
      registrationMustStep(
        id,
        allOf(canAnswer, eq(registrations.rsvp, "yes")),
        admissionRefusals.guarantee_needs_yes,
      ),
    changeRegistrationsStep(ctx, {
      action: "guaranteed",
      scope: eq(registrations.id, id),
      when: eq(registrations.seatGuaranteed, !seatGuaranteed),
      set: { seatGuaranteed },
    }),
  ];
}

/** Wraps the `changes` that set `facts` in the rights, guards, seats and audit row that they need. */
export function guardFactsStep(ctx: EventContext, id: string, facts: Facts, changes: Step): Step {
  authorizeFacts(ctx, facts);
  const { decision, release, rsvp, seatGuaranteed, expected } = facts;
  if (expected?.decision !== undefined && isOwnRegistration(ctx, id)) {
    throw reviewRefusals.conflict_of_interest({ message: "You cannot test your own decision." });
  }
  if (facts.rsvpDeadlineAt !== undefined && decision !== "accepted") {
    throw invalidField("rsvpDeadlineAt", "Only an acceptance has a deadline.");
  }
  const scope = eq(registrations.id, id);
  return [
    guard(
      anyRow(registrations, theRegistration(ctx.event, id)),
      registrationRefusals.registration_not_found(),
    ),
    expected && registrationMustStep(id, stillHold(expected), admissionRefusals.facts_changed),
    Boolean(decision) &&
      registrationMustStep(
        id,
        isNull(registrations.withdrawnAt),
        reviewRefusals.not_an_application,
      ),
    changeSeatsStep(ctx, { one: scope }, changes),
    auditStep(ctx, "admission.updated", {
      target: id,
      details: { decision, release, rsvp, seatGuaranteed },
    }),
  ];
}

/** `setFacts` as steps, for a caller with more to commit beside them. It checks the rights. */
export function setFactsStep(ctx: EventContext, id: string, facts: Facts): Step {
  const { decision, release, rsvp, seatGuaranteed } = facts;
  const scope = eq(registrations.id, id);
  return guardFactsStep(ctx, id, facts, [
    decision !== undefined && decideStep(ctx, scope, decision, facts),
    release && releaseStep(ctx, { scope }, { ...facts, bulk: false }),
    Boolean(rsvp) && registrationMustStep(id, canAnswer, admissionRefusals.no_offer),
    rsvp !== undefined && answerOfferStep(ctx, id, rsvp, facts),
    seatGuaranteed !== undefined && guaranteeSeatStep(ctx, id, seatGuaranteed),
  ]);
}

async function commit(ctx: EventContext, id: string, steps: Step): Promise<Registrant> {
  const [, [changed]] = await ctx.db.batch([
    steps,
    selectRegistrants(ctx, eq(registrations.id, id)),
  ]);
  return found(changed, registrationRefusals.registration_not_found);
}

/** Sets any of a registration's admission facts at once, or none of them. It cannot oversell. */
export function setFacts(ctx: EventContext, id: string, facts: Facts): Promise<Registrant> {
  return commit(ctx, id, setFactsStep(ctx, id, facts));
}

/** Decides on a submitted application, or takes the decision back with null. */
export function decide(
  ctx: EventContext,
  id: string,
  choice: Pick<Facts, "rsvpDeadlineAt" | "release"> & { decision: Decision | null },
): Promise<Registrant> {
  return commit(ctx, id, [
    setFactsStep(ctx, id, { ...choice, offerAgain: true }),
    choice.decision !== null &&
      registrationMustStep(
        id,
        isNotNull(registrations.submittedAt),
        reviewRefusals.not_an_application,
      ),
  ]);
}

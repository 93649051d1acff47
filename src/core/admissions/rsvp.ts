import { eq, isNull, not, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../platform/batch.ts";
import { allOf } from "../../platform/sql.ts";
import { authorize } from "../access/authorize.ts";
import { self } from "../access/grants.ts";
import type { EventContext } from "../context.ts";
import { formByKey } from "../forms/rights.ts";
import { checkChanges, checkComplete, withChanges } from "../forms/validate.ts";
import { mailRegistrants } from "../mail/send.ts";
import { type FieldError, found, invalidFields } from "../refusals.ts";
import { type AnswerChanges, mergedAnswers } from "../registrations/answers-sql.ts";
import { changeRegistrations } from "../registrations/change.ts";
import {
  type Registrant,
  registrationMust,
  requireOwn,
  selectRegistrants,
} from "../registrations/lookup.ts";
import { retryingRaces } from "../registrations/retry.ts";
import { type Registration, registrations } from "../registrations/tables.ts";
import { freeExpiredSeats, isPastDeadline, refillSoon, settleSeat, wasOffered } from "./seats.ts";

const { rsvp } = registrations;

/** The row of `registrations` in scope has an acceptance to answer, in time or not. */
export const canAnswer: SQL = allOf(
  wasOffered,
  isNull(registrations.withdrawnAt),
  isNull(registrations.deletedAt),
);

/** Records an answer or clears it. The same answer again does nothing. Settle seats after it. */
export function answerSteps(
  ctx: EventContext,
  id: string,
  answer: Registration["rsvp"],
  { changes = {}, silent }: { changes?: AnswerChanges; silent?: boolean | undefined },
): Step {
  const scope = eq(registrations.id, id);
  const isNews = sql`${rsvp} is not ${answer}`;
  const edits = Object.keys(changes).length > 0;
  const template = answer === "yes" ? "confirmed" : "declined";
  return [
    answer !== null && !silent && mailRegistrants(ctx, allOf(scope, isNews), template),
    changeRegistrations(ctx, {
      action: "answered",
      scope,
      when: edits ? undefined : isNews,
      set: {
        rsvp: answer,
        rsvpAt: answer && sql`iif(${isNews}, ${ctx.now}, ${registrations.rsvpAt})`,
        ...(answer !== "yes" && { seatGuaranteed: false }),
        // A yes leaves nothing to offer again.
        ...(answer === "yes" && { unreleasedDeadlineAt: null }),
        ...(edits && { ...mergedAnswers(changes), editedAt: ctx.now }),
      },
    }).steps,
  ];
}

export interface Rsvp {
  attending: boolean;
  /** To the form's questions of the `rsvp` stage. */
  answers?: Readonly<Record<string, unknown>> | undefined;
  kind?: string | undefined;
}

function checkAnswers(
  ctx: EventContext,
  own: Registrant,
  { attending, answers = {} }: Rsvp,
): { changes: AnswerChanges; errors: FieldError[] } {
  const form = formByKey(ctx.event, own.form);
  const writing = { writer: "applicant", stage: "rsvp" } as const;
  const { changes, errors } = checkChanges(form, answers, writing);
  if (!attending) return { changes, errors };
  const entry = { answers: withChanges(own.answers, changes) };
  const gaps = checkComplete(ctx, form, entry, writing).filter(
    (gap) => !errors.some(({ field }) => field === gap.field),
  );
  return { changes, errors: [...errors, ...gaps] };
}

/** The caller's own answer to their offer, in one round trip. */
export async function answerOffer(ctx: EventContext, given: Rsvp): Promise<Registrant> {
  authorize(ctx, self("rsvp:write"));
  // Only a decline that this request first saw can be taken back, so a yes that raced one loses to it.
  const retracts = ctx.event.settings.allowRetraction && requireOwn(ctx, given.kind).rsvp === "no";
  return retryingRaces(ctx, (fresh) => recordAnswer(fresh, given, retracts));
}

async function recordAnswer(
  ctx: EventContext,
  given: Rsvp,
  retracts: boolean,
): Promise<Registrant> {
  const own = requireOwn(ctx, given.kind);
  const { id } = own;
  const { attending } = given;
  const { changes, errors } = checkAnswers(ctx, own, given);
  const isInTime = not(isPastDeadline(ctx));
  // Most answers are a yes to a seat that is already theirs, which leaves none to settle.
  const keepsSeat = attending && own.holdsSeat;
  const scope = eq(registrations.id, id);

  const [, [answered]] = await ctx.db.batch([
    [
      registrationMust(id, canAnswer, "no_offer"),
      registrationMust(id, isNull(registrations.checkedInAt), "rsvp_after_check_in"),
      // Someone who said yes may cancel at any time: their seat is of use to another.
      registrationMust(
        id,
        attending ? isInTime : sql`(${isInTime} or ${rsvp} is not null)`,
        "rsvp_closed",
      ),
      attending && !retracts && registrationMust(id, sql`${rsvp} is not 'no'`, "already_declined"),
      keepsSeat && registrationMust(id, sql`${registrations.holdsSeat}`, "registration_changed"),
      // Last, so that nobody is asked to mend answers that would be refused anyway.
      errors.length > 0 && guard(sql`false`, invalidFields(errors)),
      attending && !keepsSeat && freeExpiredSeats(ctx),
      answerSteps(ctx, id, attending ? "yes" : "no", { changes }),
      !keepsSeat && settleSeat(ctx, scope),
      !attending && own.rsvp !== "no" && refillSoon(ctx),
    ],
    selectRegistrants(ctx, scope),
  ]);
  return found(answered, "not_registered");
}

/** Someone who said yes gives their seat up, but would still come if another were offered later. */
export async function returnToWaitlist(ctx: EventContext): Promise<Registrant> {
  authorize(ctx, self("rsvp:write"));
  const { id } = requireOwn(ctx);
  const scope = eq(registrations.id, id);
  const { decision } = registrations;
  const [, [waiting]] = await ctx.db.batch([
    [
      registrationMust(id, allOf(canAnswer, eq(rsvp, "yes")), "no_offer"),
      registrationMust(id, isNull(registrations.checkedInAt), "rsvp_after_check_in"),
      changeRegistrations(ctx, {
        action: "answered",
        scope,
        set: {
          // A decision that staff have changed since, and not released, stays theirs.
          decision: sql`iif(${decision} is 'accepted', 'waitlisted', ${decision})`,
          releasedDecision: "waitlisted",
          releasedAt: ctx.now,
          rsvp: null,
          rsvpAt: null,
          seatGuaranteed: false,
        },
      }).steps,
      settleSeat(ctx, scope),
      refillSoon(ctx),
    ],
    selectRegistrants(ctx, scope),
  ]);
  return found(waiting, "not_registered");
}

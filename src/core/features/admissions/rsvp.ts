import { eq, isNull, not, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type FieldError, found, invalidFields } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { self } from "../../kernel/rights/grants.ts";
import { mayMailOwnAddressStep } from "../../kernel/throttle/mail.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { formByKey } from "../../model/forms/rights.ts";
import { checkChanges, checkComplete, withChanges } from "../../model/forms/validate.ts";
import { mailNoticeStep } from "../../model/notify/mail.ts";
import { type AnswerChanges, mergedAnswers } from "../../model/registrations/answers-sql.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import {
  markedSources,
  type SourceChanges,
  sourcesOf,
} from "../../model/registrations/consents.ts";
import {
  type Registrant,
  registrationMustStep,
  requireOwn,
  selectRegistrants,
} from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { isPastDeadline, wasOffered } from "../../model/registrations/seats.ts";
import { type Registration, registrations } from "../../model/registrations/tables.ts";
import { admissionRefusals } from "./refusals.ts";
import { admissionSettings } from "./settings.ts";

const { rsvp } = registrations;

/** The row of `registrations` in scope has an acceptance to answer, in time or not. */
export const canAnswer: SQL = allOf(
  wasOffered,
  isNull(registrations.withdrawnAt),
  isNull(registrations.deletedAt),
);

interface Answering {
  changes?: AnswerChanges;
  sources?: SourceChanges;
  silent?: boolean | undefined;
}

/** Records an answer or clears it. The same answer again does nothing. Wrap it in `changeSeatsStep`. */
export function answerOfferStep(
  ctx: EventContext,
  id: string,
  answer: Registration["rsvp"],
  { changes = {}, sources = {}, silent }: Answering,
): Step {
  const scope = eq(registrations.id, id);
  const isNews = sql`${rsvp} is not ${answer}`;
  const edits = Object.keys(changes).length > 0;
  const template = answer === "yes" ? "confirmed" : "declined";
  return [
    answer !== null && !silent && mailNoticeStep(ctx, allOf(scope, isNews), template),
    changeRegistrationsStep(ctx, {
      action: "answered",
      scope,
      when: edits ? undefined : isNews,
      set: {
        rsvp: answer,
        rsvpAt: answer && sql`iif(${isNews}, ${ctx.now}, ${registrations.rsvpAt})`,
        ...(answer !== "yes" && { seatGuaranteed: false }),
        // After a yes, a renewed offer that was waiting for release is pointless.
        ...(answer === "yes" && { unreleasedDeadlineAt: null }),
        ...(edits && { ...mergedAnswers(changes), ...markedSources(sources), editedAt: ctx.now }),
      },
    }),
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
  const writing = { writer: "applicant", stage: "rsvp", held: own.answers } as const;
  const { changes, errors } = checkChanges(form, answers, writing);
  if (!attending) return { changes, errors };
  const filled = { answers: withChanges(own.answers, changes) };
  const gaps = checkComplete(ctx, form, filled, writing).filter(
    (gap) => !errors.some(({ field }) => field === gap.field),
  );
  return { changes, errors: [...errors, ...gaps] };
}

/** The caller's own answer to their offer, in one round trip. */
export async function answerOffer(ctx: EventContext, given: Rsvp): Promise<Registrant> {
  authorize(ctx, self("rsvp:write"));
  // Decided once, before any retry: a yes must not take back a decline that arrived after it was sent.
  const retracts =
    admissionSettings.of(ctx.event).allowRetraction && requireOwn(ctx, given.kind).rsvp === "no";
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
  // Most answers are a yes to a seat that is already theirs, which moves no seat.
  const keepsSeat = attending && own.holdsSeat;
  const sources = sourcesOf(formByKey(ctx.event, own.form), own, changes, "applicant");
  const answer = answerOfferStep(ctx, id, attending ? "yes" : "no", { changes, sources });
  const scope = eq(registrations.id, id);

  const [, [answered]] = await ctx.db.batch([
    [
      registrationMustStep(id, canAnswer, admissionRefusals.no_offer),
      registrationMustStep(
        id,
        isNull(registrations.checkedInAt),
        admissionRefusals.rsvp_after_check_in,
      ),
      // Someone who said yes may cancel at any time: their seat is of use to another.
      registrationMustStep(
        id,
        attending ? isInTime : sql`(${isInTime} or ${rsvp} is not null)`,
        admissionRefusals.rsvp_closed,
      ),
      attending &&
        !retracts &&
        registrationMustStep(id, sql`${rsvp} is not 'no'`, admissionRefusals.already_declined),
      keepsSeat &&
        registrationMustStep(
          id,
          sql`${registrations.holdsSeat}`,
          registrationRefusals.registration_changed,
        ),
      attending && own.rsvp === "no" && mayMailOwnAddressStep(ctx),
      // Last, so that nobody is asked to mend answers that would be refused anyway.
      errors.length > 0 && guard(sql`false`, invalidFields(errors)),
      keepsSeat
        ? answer
        : changeSeatsStep(ctx, { one: scope, only: attending ? "takes" : "frees" }, answer),
    ],
    selectRegistrants(ctx, scope),
  ]);
  return found(answered, registrationRefusals.not_registered);
}

/** Someone who said yes gives their seat up, but would still come if another were offered later. */
export async function returnToWaitlist(ctx: EventContext): Promise<Registrant> {
  authorize(ctx, self("rsvp:write"));
  const { id } = requireOwn(ctx);
  const scope = eq(registrations.id, id);
  const { decision } = registrations;
  const [, [waiting]] = await ctx.db.batch([
    [
      registrationMustStep(id, allOf(canAnswer, eq(rsvp, "yes")), admissionRefusals.no_offer),
      registrationMustStep(
        id,
        isNull(registrations.checkedInAt),
        admissionRefusals.rsvp_after_check_in,
      ),
      changeSeatsStep(
        ctx,
        { one: scope, only: "frees" },
        changeRegistrationsStep(ctx, {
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
        }),
      ),
    ],
    selectRegistrants(ctx, scope),
  ]);
  return found(waiting, registrationRefusals.not_registered);
}

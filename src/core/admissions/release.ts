import { count, eq, isNull, not, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../platform/batch.ts";
import { allOf, inList } from "../../platform/sql.ts";
import { HOUR } from "../../platform/time.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { audit } from "../audit/record.ts";
import type { EventContext } from "../context.ts";
import { spendKey } from "../idempotency/once.ts";
import { mailRegistrants } from "../mail/send.ts";
import { invalidField } from "../refusals.ts";
import { type Change, changeRegistrations } from "../registrations/change.ts";
import { inEvent } from "../registrations/lookup.ts";
import { type Decision, registrations } from "../registrations/tables.ts";
import { freeExpiredSeats, isPastDeadline, refillSoon, settleSeats } from "./seats.ts";

const { decision, releasedDecision, unreleasedDeadlineAt, rsvpDeadlineAt } = registrations;

/** The row of `registrations` in scope has news that its applicant has not had. */
export const isUnreleased: SQL = sql`(${registrations.withdrawnAt} is null
  and (${decision} is not ${releasedDecision} or ${unreleasedDeadlineAt} is not null))`;

/** The deadline of an offer that is made now and has none of its own. */
export function offerDeadline({ event, now }: EventContext): number {
  return now + Math.round(event.settings.offerHours * HOUR);
}

export interface Manner {
  /** Sends no mail. */
  silent?: boolean | undefined;
  /** Leaves a deadline that has passed. Otherwise such an offer stands for `offerHours`. */
  keepDeadlines?: boolean | undefined;
}

/** Releases what is unreleased of the rows in `scope` that meet `when`. Settle seats after it. */
export function releaseChange(
  ctx: EventContext,
  { scope, when }: { scope: SQL; when?: SQL | undefined },
  { silent, keepDeadlines, bulk }: Manner & { bulk: boolean },
): Change {
  const planned = sql`coalesce(${unreleasedDeadlineAt}, ${rsvpDeadlineAt})`;
  const isTooLate = sql`${decision} is 'accepted'
    and coalesce(${unreleasedDeadlineAt} < ${ctx.now}, ${isPastDeadline(ctx)})`;
  const keepsAnswer = sql`${decision} is 'accepted' and ${registrations.rsvp} is 'yes'`;
  const { steps, touched } = changeRegistrations(ctx, {
    action: "released",
    scope,
    when: allOf(isUnreleased, when),
    set: {
      releasedDecision: sql`${decision}`,
      releasedAt: sql`iif(${decision} is null, null, ${ctx.now})`,
      rsvpDeadlineAt: keepDeadlines
        ? planned
        : sql`iif(${isTooLate}, ${offerDeadline(ctx)}, ${planned})`,
      unreleasedDeadlineAt: null,
      rsvp: sql`iif(${keepsAnswer}, 'yes', null)`,
      rsvpAt: sql`iif(${keepsAnswer}, ${registrations.rsvpAt}, null)`,
      seatGuaranteed: sql`(${keepsAnswer} and ${registrations.seatGuaranteed})`,
    },
  });
  const template = sql`coalesce(${decision}, 'undecided')`;
  return { steps: [steps, !silent && mailRegistrants(ctx, touched, template, { bulk })], touched };
}

export interface Release extends Manner {
  decisions?: readonly Decision[] | undefined;
  registrationIds?: readonly string[] | undefined;
  dryRun?: boolean | undefined;
  /** Also reads whose decisions they are, which is a row for each. */
  withAccountIds?: boolean | undefined;
}

export interface Released {
  released: number;
  counts: DecisionCounts;
  accountIds: string[] | undefined;
}

function mustAllExist({ event }: EventContext, ids: readonly string[]): Step {
  const known = sql`(select count(*) from ${registrations} where ${inList(registrations.id, ids)}
    and +${registrations.eventId} = ${event.id} and ${registrations.deletedAt} is null)`;
  const refusal = invalidField("registrationIds", "Some are not registrations of this event.");
  return guard(eq(known, new Set(ids).size), refusal);
}

/** Tells applicants what has changed for them. The mail follows through the queue. */
export async function releaseDecisions(ctx: EventContext, release: Release): Promise<Released> {
  authorize(ctx, all("decisions:release"));
  // A preview shows decisions that stay unreleased, which is also why the caller's own is left out.
  if (release.dryRun) authorize(ctx, all("decisions:read"));
  const { db, own } = ctx;
  const { decisions, registrationIds } = release;
  const check = registrationIds && mustAllExist(ctx, registrationIds);
  const scope = registrationIds
    ? allOf(inList(registrations.id, registrationIds), isNull(registrations.deletedAt))
    : inEvent(ctx.event);
  const when = decisions && inList(decision, decisions);
  const hidden = release.dryRun ? own.map(({ id }) => id) : [];
  const isDue = allOf(scope, isUnreleased, when, not(inList(registrations.id, hidden)));
  const change = releaseChange(ctx, { scope, when }, { ...release, bulk: true });
  const [, totals, accounts] = await db.batch([
    check,
    db.select({ decision, people: count() }).from(registrations).where(isDue).groupBy(decision),
    release.withAccountIds === true &&
      db.select({ id: registrations.accountId }).from(registrations).where(isDue),
    !release.dryRun && [
      spendKey(ctx),
      freeExpiredSeats(ctx),
      change.steps,
      settleSeats(ctx, change.touched),
      refillSoon(ctx),
      audit(ctx, "decisions.released", { details: { decisions, named: registrationIds?.length } }),
    ],
  ]);
  return {
    released: totals.reduce((sum, { people }) => sum + people, 0),
    counts: countDecisions(totals),
    accountIds: accounts?.map(({ id }) => id),
  };
}

export type DecisionCounts = Record<Decision | "undecided", number>;

export function countDecisions(
  totals: readonly { decision: Decision | null; people: number }[],
): DecisionCounts {
  const counts = { accepted: 0, waitlisted: 0, rejected: 0, undecided: 0 };
  for (const total of totals) counts[total.decision ?? "undecided"] += total.people;
  return counts;
}

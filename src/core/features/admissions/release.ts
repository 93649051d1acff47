import { count, eq, isNull, not, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { allOf, inList } from "../../../platform/sql.ts";
import { HOUR } from "../../../platform/time.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { spendKeyStep } from "../../kernel/idempotency/once.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { mailRegistrantsStep } from "../../model/notify/mail.ts";
import {
  asChange,
  type Change,
  changeRegistrationsStep,
} from "../../model/registrations/change.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { isPastDeadline } from "../../model/registrations/seats.ts";
import { isUnreleased } from "../../model/registrations/status.ts";
import { type Decision, registrations } from "../../model/registrations/tables.ts";
import { admissionSettings } from "./settings.ts";

const { decision, unreleasedDeadlineAt, rsvpDeadlineAt } = registrations;

/** The deadline of an offer that is made now and has none of its own. */
export function offerDeadline({ event, now }: EventContext): number {
  return now + Math.round(admissionSettings.of(event).offerHours * HOUR);
}

export interface ReleaseOptions {
  /** Sends no mail. */
  silent?: boolean | undefined;
  /** Leaves a deadline that has passed. Otherwise such an offer stands for `offerHours`. */
  keepDeadlines?: boolean | undefined;
}

/** Releases what is unreleased of the rows in `scope` that meet `when`. Wrap it in `changeSeatsStep`. */
export function releaseStep(
  ctx: EventContext,
  { scope, when }: { scope: SQL; when?: SQL | undefined },
  { silent, keepDeadlines, bulk }: ReleaseOptions & { bulk: boolean },
): Change {
  const planned = sql`coalesce(${unreleasedDeadlineAt}, ${rsvpDeadlineAt})`;
  const isTooLate = sql`${decision} is 'accepted'
    and coalesce(${unreleasedDeadlineAt} < ${ctx.now}, ${isPastDeadline(ctx)})`;
  const keepsAnswer = sql`${decision} is 'accepted' and ${registrations.rsvp} is 'yes'`;
  const change = changeRegistrationsStep(ctx, {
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
  return asChange(
    [change, !silent && mailRegistrantsStep(ctx, change.touched, template, { bulk })],
    change.touched,
  );
}

export interface Release extends ReleaseOptions {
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

function mustAllExistStep({ event }: EventContext, ids: readonly string[]): Step {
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
  const check = registrationIds && mustAllExistStep(ctx, registrationIds);
  const scope = registrationIds
    ? allOf(inList(registrations.id, registrationIds), isNull(registrations.deletedAt))
    : inEvent(ctx.event);
  const when = decisions && inList(decision, decisions);
  const hidden = release.dryRun ? own.map(({ id }) => id) : [];
  const isDue = allOf(scope, isUnreleased, when, not(inList(registrations.id, hidden)));
  const change = releaseStep(ctx, { scope, when }, { ...release, bulk: true });
  const [, totals, accounts] = await db.batch([
    check,
    db.select({ decision, people: count() }).from(registrations).where(isDue).groupBy(decision),
    release.withAccountIds === true &&
      db.select({ id: registrations.accountId }).from(registrations).where(isDue),
    !release.dryRun && [
      spendKeyStep(ctx),
      changeSeatsStep(ctx, { many: change.touched }, change),
      auditStep(ctx, "decisions.released", {
        details: { decisions, named: registrationIds?.length },
      }),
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

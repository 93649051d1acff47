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
import { requireNotDeleted } from "../../model/events/event.ts";
import { mailRegistrantsStep } from "../../model/notify/mail.ts";
import { forecastMail, type QuotaForecast, selectMailRoom } from "../../model/notify/mail-quota.ts";
import {
  asChange,
  type Change,
  changeRegistrationsStep,
} from "../../model/registrations/change.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { ownIds } from "../../model/registrations/ownership.ts";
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
}

interface Rows {
  scope: SQL;
  when?: SQL | undefined;
}

/** The personal RSVP deadline that staff have set for the row in scope, even if it has passed. */
export const plannedDeadlineSql: SQL = sql`coalesce(${unreleasedDeadlineAt}, ${rsvpDeadlineAt})`;

/** The planned deadline, but an offer that would be expired on arrival stands for `offerHours`. */
export function usableDeadlineSql(ctx: EventContext): SQL {
  const isTooLate = sql`${decision} is 'accepted'
    and coalesce(${unreleasedDeadlineAt} < ${ctx.now}, ${isPastDeadline(ctx)})`;
  return sql`iif(${isTooLate}, ${offerDeadline(ctx)}, ${plannedDeadlineSql})`;
}

/** Releases what is unreleased of the rows in `scope` that meet `when`. Wrap it in `changeSeatsStep`. */
export function markReleasedStep(ctx: EventContext, { scope, when }: Rows, deadline: SQL): Change {
  requireNotDeleted(ctx.event);
  const keepsAnswer = sql`${decision} is 'accepted' and ${registrations.rsvp} is 'yes'`;
  return changeRegistrationsStep(ctx, {
    action: "released",
    scope,
    when: allOf(isUnreleased, when),
    set: {
      releasedDecision: sql`${decision}`,
      releasedAt: sql`iif(${decision} is null, null, ${ctx.now})`,
      rsvpDeadlineAt: deadline,
      unreleasedDeadlineAt: null,
      rsvp: sql`iif(${keepsAnswer}, 'yes', null)`,
      rsvpAt: sql`iif(${keepsAnswer}, ${registrations.rsvpAt}, null)`,
      seatGuaranteed: sql`(${keepsAnswer} and ${registrations.seatGuaranteed})`,
    },
  });
}

/** `markReleasedStep` with a usable deadline, and the mail that tells each person. */
export function releaseStep(
  ctx: EventContext,
  rows: Rows,
  { silent, bulk }: ReleaseOptions & { bulk: boolean },
): Change {
  const change = markReleasedStep(ctx, rows, usableDeadlineSql(ctx));
  const template = sql`coalesce(${decision}, 'undecided')`;
  return asChange(
    [change, !silent && mailRegistrantsStep(ctx, change.touched, template, { bulk })],
    change.touched,
  );
}

/** What goes with any release of many: the idempotency key, the seats and the audit row. */
export function releaseManyStep(
  ctx: EventContext,
  change: Change,
  { decisions, registrationIds }: Pick<Release, "decisions" | "registrationIds"> = {},
): Step {
  return [
    spendKeyStep(ctx),
    changeSeatsStep(ctx, { many: change.touched }, change),
    auditStep(ctx, "decisions.released", {
      details: { decisions, named: registrationIds?.length },
    }),
  ];
}

export interface Release extends ReleaseOptions {
  decisions?: readonly Decision[] | undefined;
  registrationIds?: readonly string[] | undefined;
  dryRun?: boolean | undefined;
}

export interface Released {
  released: number;
  counts: DecisionCounts;
  quota: QuotaForecast | undefined;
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
  const { db } = ctx;
  const { decisions, registrationIds } = release;
  const check = registrationIds && mustAllExistStep(ctx, registrationIds);
  const scope = registrationIds
    ? allOf(inList(registrations.id, registrationIds), isNull(registrations.deletedAt))
    : inEvent(ctx.event);
  const when = decisions && inList(decision, decisions);
  const hidden = release.dryRun ? ownIds(ctx) : [];
  const isDue = allOf(scope, isUnreleased, when, not(inList(registrations.id, hidden)));
  const change = releaseStep(ctx, { scope, when }, { ...release, bulk: true });
  const [, totals, room] = await db.batch([
    check,
    db.select({ decision, people: count() }).from(registrations).where(isDue).groupBy(decision),
    release.silent ? undefined : selectMailRoom(ctx),
    !release.dryRun && releaseManyStep(ctx, change, release),
  ]);
  const released = totals.reduce((sum, { people }) => sum + people, 0);
  return { released, counts: countDecisions(totals), quota: forecastMail(room, released) };
}

export type DecisionCounts = Record<Decision | "undecided", number>;

export function countDecisions(
  totals: readonly { decision: Decision | null; people: number }[],
): DecisionCounts {
  const counts = { accepted: 0, waitlisted: 0, rejected: 0, undecided: 0 };
  for (const total of totals) counts[total.decision ?? "undecided"] += total.people;
  return counts;
}

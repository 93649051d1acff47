import { eq, type SQL, sql } from "drizzle-orm";
import { rows, type Step } from "../../../platform/batch.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { Page, PageRequest } from "../../kernel/paging.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { recordChangeStep } from "../../model/registrations/change.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import {
  claimsSeat,
  countClaims,
  NO_LIMIT,
  seatLimit,
  wasOffered,
} from "../../model/registrations/seats.ts";
import { seatSettings } from "../../model/registrations/settings.ts";
import { type Decision, registrations } from "../../model/registrations/tables.ts";
import { pageOfRanks, rankBefore, ranksTable } from "../review/ranks.ts";
import { countDecisions, type DecisionCounts } from "./release.ts";

export interface Assignment {
  dryRun?: boolean | undefined;
  /** How many should stand accepted afterwards, where that is not the event's seats. */
  acceptUpTo?: number | undefined;
  /** Decides on applicants with no score too. They rank last. */
  includeUngraded?: boolean | undefined;
  /** Rejects whoever would otherwise be waiting. */
  closeWaitlist?: boolean | undefined;
  /** The RSVP deadline of those who move up from the waitlist. */
  promotedDeadlineAt?: number | undefined;
}

export interface Outcome {
  registrationId: string;
  rank: number;
  decision: Decision | null;
  previous: Decision | null;
  /** Why they were passed over: no score yet, or an offer that they declined or let expire. */
  passedOver: "ungraded" | "lapsed" | null;
}

/** Its items are the outcomes in rank order, without the caller's own. */
export interface Assigned extends Page<Outcome> {
  /** As they stand afterwards. The lapsed are counted apart from the accepted. */
  counts: DecisionCounts & { lapsed: number };
  changed: number;
  /** Applicants who were passed over for want of a score. */
  ungraded: number;
}

/** One outcome, or with no rank, how many `people` have an outcome like it. */
type Line = (Outcome & { people: null }) | (Omit<Outcome, "rank"> & { rank: null; people: number });

/** Rows of `Outcome`. Seats are dealt first, so all promotions precede all new waitlist places. */
function planTable(ctx: EventContext, assignment: Assignment): SQL {
  const { acceptUpTo, includeUngraded = false, closeWaitlist = false } = assignment;
  const { decision } = registrations;
  const freeSeats = sql`${acceptUpTo ?? seatLimit(ctx)} - ${countClaims(ctx)}`;
  const places = closeWaitlist ? 0 : (ctx.event.waitlistSize ?? NO_LIMIT);
  const facts = sql`${decision} as previous, case
    when ${decision} is 'accepted' then iif(${claimsSeat(ctx)}, 'settled', 'lapsed')
    when ${decision} is 'rejected' or ${registrations.checkedInAt} is not null then 'settled'
    when ${wasOffered} then 'reversed'
    else 'open' end as prior_state`;
  const candidates = sql`select id, rank, previous,
      iif(prior_state = 'open' and final_score is null and ${Number(!includeUngraded)},
        'ungraded', prior_state) as state
    from ${ranksTable(ctx.event, facts)}`;
  // Two cut-off ranks decide everything, and cost far less than running totals would.
  const lastOf = (candidates: SQL, room: SQL): SQL => sql`select ifnull(max(rank), 0) as rank from (
    select rank from candidates where ${candidates} order by rank limit max(0, ${room}))`;
  const seated = sql`(state = 'open' and rank <= (select rank from last_seated))`;
  const placesLeft = sql`${places} - (
    select count(*) from candidates where previous = 'waitlisted' and not ${seated})`;
  const outcome = sql`case
    when ${seated} then 'accepted'
    when previous = 'waitlisted' and state in ('open', 'reversed')
      then ${closeWaitlist ? "rejected" : "waitlisted"}
    when state <> 'open' then previous
    when rank <= (select rank from last_waiting) then 'waitlisted'
    else 'rejected' end`;
  return sql`(with candidates as materialized (${candidates}),
    last_seated as materialized (${lastOf(sql`state = 'open'`, freeSeats)}),
    last_waiting as materialized (
      ${lastOf(sql`state = 'open' and previous is null and not ${seated}`, placesLeft)})
    select id as registrationId, rank, ${outcome} as decision, previous,
      iif(state in ('ungraded', 'lapsed'), state, null) as passedOver
    from candidates)`;
}

/** A page of the plan and its totals. They share a statement, because each would score everyone. */
function summaryOf(plan: SQL, page: PageRequest): SQL {
  const after = rankBefore(page);
  return sql`with plan as materialized ${plan}
    select *, null as people from plan where rank > ${after} and rank <= ${after + page.limit + 1}
    union all
    select null, null, decision, previous, passedOver, count(*) from plan group by 3, 4, 5
    order by rank`;
}

/** More to commit with an assignment. `changed` matches the rows whose decision it changed. */
type FollowUp = (changed: SQL) => Step;

function applyPlanStep(
  ctx: EventContext,
  plan: SQL,
  assignment: Assignment,
  followUp?: FollowUp,
): Step {
  const { promotedDeadlineAt = null, acceptUpTo, includeUngraded, closeWaitlist } = assignment;
  const change = recordChangeStep(
    ctx,
    "decided",
    eq(registrations.eventId, ctx.event.id),
    (changeId) => sql`update ${registrations} set
        decision = plan.decision,
        unreleased_deadline_at = iif(
          plan.previous = 'waitlisted' and plan.decision = 'accepted', ${promotedDeadlineAt}, null),
        change_id = ${changeId},
        version = version + 1
      from ${plan} as plan
      where ${registrations.id} = plan.registrationId and plan.decision is not plan.previous`,
  );
  return [
    changeSeatsStep(ctx, { many: change.touched, only: "takes" }, change),
    followUp?.(change.touched),
    auditStep(ctx, "decisions.assigned", {
      details: { acceptUpTo, includeUngraded, closeWaitlist },
    }),
  ];
}

/** Fills the seats and then the waitlist by rank, and rejects the rest. It releases nothing. */
export async function assignByRank(
  ctx: EventContext,
  assignment: Assignment,
  page: PageRequest,
  followUp?: FollowUp,
): Promise<Assigned> {
  authorize(ctx, all("decisions:write"));
  // The reply shows decisions and ranks.
  authorize(ctx, all("decisions:read"));
  authorize(ctx, all("reviews:read"));
  const { seats } = ctx.event;
  if (
    seatSettings.of(ctx.event).seatTakenOn === "acceptance" &&
    (assignment.acceptUpTo ?? 0) > (seats ?? Infinity)
  ) {
    throw invalidField("acceptUpTo", `Each acceptance takes one of ${seats} seats.`, "too_big");
  }
  if (page.cursor !== undefined && !assignment.dryRun) {
    throw invalidField("cursor", "Only a dry run has further pages.");
  }
  const plan = planTable(ctx, assignment);
  const [lines] = await ctx.db.batch([
    rows<Line>(summaryOf(plan, page)),
    !assignment.dryRun && applyPlanStep(ctx, plan, assignment, followUp),
  ]);

  const totals = lines.filter((line) => line.rank === null);
  const outcomes = lines.filter((line) => line.rank !== null);
  const people = (holds: (total: (typeof totals)[number]) => boolean): number =>
    totals.filter(holds).reduce((sum, total) => sum + total.people, 0);
  return {
    counts: {
      ...countDecisions(totals.filter(({ passedOver }) => passedOver !== "lapsed")),
      lapsed: people(({ passedOver }) => passedOver === "lapsed"),
    },
    changed: people(({ decision, previous }) => decision !== previous),
    ungraded: people(({ passedOver }) => passedOver === "ungraded"),
    ...pageOfRanks(ctx, outcomes, page),
  };
}

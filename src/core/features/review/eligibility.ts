// Conditions on the row of `registrations` in scope, from one reviewer's side.

import { eq, isNull, ne, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize, requireAccount } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { registrationMustStep, theRegistration } from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { reviewRefusals } from "./refusals.ts";
import { byRubric, ifApplicable, isApplication, sumOf } from "./rubric.ts";
import { reviewSettings } from "./settings.ts";
import { reviewSkips, reviews } from "./tables.ts";

export interface ReviewContext extends EventContext {
  reviewerId: string;
}

export function asReviewer(ctx: EventContext): ReviewContext {
  authorize(ctx, all("reviews:write"));
  return { ...ctx, reviewerId: requireAccount(ctx).id };
}

/** It is neither the reviewer's own nor a teammate's. */
function isImpartial({ event, reviewerId }: ReviewContext): SQL {
  return allOf(
    ne(registrations.accountId, reviewerId),
    sql`ifnull(${registrations.teamId}, '') not in (
      select own.team_id from ${registrations} as own
      where own.account_id = ${reviewerId} and own.event_id = ${event.id}
        and own.deleted_at is null and +own.team_id is not null)`,
  );
}

export const isUndecided: SQL = allOf(
  isNull(registrations.decision),
  isNull(registrations.releasedDecision),
);

/** Some category, or the one named, has too few marks and none from this reviewer. */
export function wantsMark({ event, reviewerId }: ReviewContext, category?: string): SQL {
  const isShort = (key: string): SQL => sql`(
    select count(*) < ${reviewSettings.of(event).reviewsPerApplication}
      and total(${reviews.reviewerId} = ${reviewerId}) = 0
    from ${reviews}
    where ${reviews.registrationId} = ${registrations.id} and ${reviews.category} = ${key})`;
  const shortCategories = byRubric(event, (rubric) =>
    sumOf(
      rubric
        .filter(({ key }) => category === undefined || key === category)
        .map((each) => ifApplicable(each, isShort(each.key))),
    ),
  );
  return sql`${shortCategories} > 0`;
}

/** It may be given to the reviewer, unless another holds it. */
export function awaitsReviewer(ctx: ReviewContext, category?: string): SQL {
  const wasSkipped = anyRow(
    reviewSkips,
    eq(reviewSkips.registrationId, registrations.id),
    eq(reviewSkips.reviewerId, ctx.reviewerId),
  );
  return allOf(
    eq(registrations.eventId, ctx.event.id),
    isApplication,
    isUndecided,
    isImpartial(ctx),
    wantsMark(ctx, category),
    sql`not ${wasSkipped}`,
  );
}

/** Fails the batch unless the reviewer may see and mark this application. */
export function mustBeReviewableStep(ctx: ReviewContext, id: string): Step {
  return [
    guard(
      anyRow(registrations, theRegistration(ctx.event, id)),
      registrationRefusals.registration_not_found(),
    ),
    registrationMustStep(id, isApplication, reviewRefusals.not_an_application),
    registrationMustStep(id, isImpartial(ctx), reviewRefusals.conflict_of_interest),
  ];
}

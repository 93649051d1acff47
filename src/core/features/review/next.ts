import { count, countDistinct, eq, gt, ne, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf, anyRow, insertSelect } from "../../../platform/sql.ts";
import { MINUTE } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { registrations } from "../../model/registrations/tables.ts";
import {
  asReviewer,
  awaitsReviewer,
  mustBeReviewableStep,
  type ReviewContext,
} from "./eligibility.ts";
import { ownHold, type ReviewSheet, selectSheet, toSheet } from "./sheet.ts";
import { reviewHolds, reviewSkips, reviews } from "./tables.ts";

const HOLD_LASTS = 10 * MINUTE;

export function endHoldStep(ctx: ReviewContext, when?: SQL): Step {
  return ctx.db
    .update(reviewHolds)
    .set({ heldUntil: 0 })
    .where(allOf(ownHold(ctx), when));
}

/** Goes on from the reviewer's last application, so that those already done are not read again. */
function holdNextStep(ctx: ReviewContext, isFree: SQL): Step {
  const bookmark = sql`ifnull((
    select ${reviewHolds.registrationId} from ${reviewHolds} where ${ownHold(ctx)}), '')`;
  const first = (range: SQL): SQL => sql`(select ${registrations.id} from ${registrations}
    where ${isFree} and ${registrations.id} ${range} order by ${registrations.id} limit 1)`;
  return insertSelect(
    reviewHolds,
    {
      eventId: ctx.event.id,
      reviewerId: ctx.reviewerId,
      registrationId: sql`next.id`,
      heldUntil: ctx.now + HOLD_LASTS,
    },
    sql`from (
        select coalesce(${first(sql`>= ${bookmark}`)}, ${first(sql`< ${bookmark}`)}) as id limit 1
      ) as next where next.id is not null
      on conflict do update
        set registration_id = excluded.registration_id, held_until = excluded.held_until`,
  );
}

interface Wanted {
  /** Only an application that wants a mark in this category. */
  category?: string | undefined;
  /** False draws one at random and holds nothing, for a client that cannot give one back. */
  hold?: boolean | undefined;
}

/** The same one again while it is unfinished, and null when none is left for this reviewer. */
export async function nextApplication(
  caller: EventContext,
  { category, hold = true }: Wanted,
): Promise<ReviewSheet | null> {
  const ctx = asReviewer(caller);
  const categories = ctx.event.forms.flatMap(({ rubric }) => rubric);
  if (category !== undefined && !categories.some(({ key }) => key === category)) {
    throw invalidField("category", "No rubric has this category.");
  }
  const isHeld = gt(reviewHolds.heldUntil, ctx.now);
  const isHeldByAnother = anyRow(
    reviewHolds,
    eq(reviewHolds.registrationId, registrations.id),
    ne(reviewHolds.reviewerId, ctx.reviewerId),
    isHeld,
  );
  const isFree = allOf(awaitsReviewer(ctx, category), sql`not ${isHeldByAnother}`);
  const chosen = hold
    ? sql`(select ${reviewHolds.registrationId} from ${reviewHolds} where ${ownHold(ctx)} and ${isHeld})`
    : sql`(select ${registrations.id} from ${registrations} where ${isFree} order by random() limit 1)`;
  const [, [row]] = await ctx.db.batch([
    hold && [endHoldStep(ctx), holdNextStep(ctx, isFree)],
    selectSheet(ctx, eq(registrations.id, chosen)),
  ]);
  return row ? toSheet(ctx, row) : null;
}

/** Lets others have the application at once. */
export async function releaseHold(caller: EventContext, id: string): Promise<void> {
  const ctx = asReviewer(caller);
  await ctx.db.batch([endHoldStep(ctx, eq(reviewHolds.registrationId, id))]);
}

/** `releaseHold`, and this reviewer is not given the application again. */
export async function skipApplication(caller: EventContext, id: string): Promise<void> {
  const ctx = asReviewer(caller);
  await ctx.db.batch([
    mustBeReviewableStep(ctx, id),
    ctx.db
      .insert(reviewSkips)
      .values({ registrationId: id, reviewerId: ctx.reviewerId })
      .onConflictDoNothing(),
    endHoldStep(ctx, eq(reviewHolds.registrationId, id)),
  ]);
}

export interface Progress {
  /** Applications with a mark of theirs. */
  reviewed: number;
  marks: number;
  /** Applications that they could still be given. */
  remaining: number;
}

export async function ownProgress(caller: EventContext): Promise<Progress> {
  const ctx = asReviewer(caller);
  const [[done], [left]] = await ctx.db.batch([
    ctx.db
      .select({ reviewed: countDistinct(reviews.registrationId), marks: count() })
      .from(reviews)
      .where(allOf(eq(reviews.eventId, ctx.event.id), eq(reviews.reviewerId, ctx.reviewerId))),
    ctx.db.select({ remaining: count() }).from(registrations).where(awaitsReviewer(ctx)),
  ]);
  return { reviewed: 0, marks: 0, remaining: 0, ...done, ...left };
}

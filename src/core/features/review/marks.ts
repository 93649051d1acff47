import { eq, getTableColumns, sql } from "drizzle-orm";
import { rows, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type FieldError, found, invalidField, invalidFields } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { RubricCategory } from "../../model/forms/definition.ts";
import {
  isOwnRegistration,
  registrationMustStep,
  theRegistration,
} from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { accounts } from "../accounts/tables.ts";
import {
  asReviewer,
  isUndecided,
  mustBeReviewableStep,
  type ReviewContext,
  wantsMark,
} from "./eligibility.ts";
import { endKeptScoreStep } from "./kept-scores.ts";
import { endHoldStep } from "./next.ts";
import { type Scores, scoreColumns } from "./ranks.ts";
import { reviewRefusals } from "./refusals.ts";
import { scoresWhere } from "./scores.ts";
import { getSheet, type ReviewSheet, selectSheet, toSheet } from "./sheet.ts";
import { type Review, reviewHolds, reviews } from "./tables.ts";

export interface Marking {
  /** By category, all or some. A null takes the reviewer's mark back. */
  marks: Readonly<Record<string, number | null>>;
  /** The marks replace everyone's in their categories, and not only the reviewer's own. */
  replaceOthers?: boolean | undefined;
  /** Refuses with `already_decided` once staff have decided. */
  onlyUndecided?: boolean | undefined;
}

function checkMarks(categories: readonly RubricCategory[], { marks }: Marking): void {
  const given = Object.entries(marks);
  if (given.length === 0) throw invalidField("marks", "Give at least one mark.", "required");
  const errors = given.flatMap(([key, mark]): FieldError[] => {
    const field = `marks.${key}`;
    const max = categories.find((category) => category.key === key)?.max;
    if (max === undefined) {
      return [{ field, code: "unknown_field", message: "This application has no such category." }];
    }
    if (mark === null || (Number.isInteger(mark) && mark >= 0 && mark <= max)) return [];
    return [{ field, code: "out_of_range", message: `Must be a whole number from 0 to ${max}.` }];
  });
  if (errors.length > 0) throw invalidFields(errors);
}

/** `markApplication` as steps, for a caller who knows which categories apply. */
export function markStep(
  ctx: ReviewContext,
  id: string,
  categories: readonly RubricCategory[],
  marking: Marking,
): Step {
  const { db, event, reviewerId, now } = ctx;
  checkMarks(categories, marking);

  const keys = Object.keys(marking.marks);
  const made = categories.flatMap(({ key: category, max: outOf }): Review[] => {
    const mark = marking.marks[category];
    if (typeof mark !== "number") return [];
    return [
      { eventId: event.id, registrationId: id, category, reviewerId, mark, outOf, markedAt: now },
    ];
  });
  const replaced = allOf(
    eq(reviews.registrationId, id),
    inList(reviews.category, keys),
    marking.replaceOthers ? undefined : eq(reviews.reviewerId, reviewerId),
  );
  const isUnfinished = anyRow(registrations, eq(registrations.id, id), wantsMark(ctx));
  return [
    mustBeReviewableStep(ctx, id),
    marking.onlyUndecided && registrationMustStep(id, isUndecided, reviewRefusals.already_decided),
    db.delete(reviews).where(replaced),
    made.length > 0 && db.insert(reviews).values(made),
    endKeptScoreStep(ctx, id, made.length < keys.length),
    endHoldStep(ctx, allOf(eq(reviewHolds.registrationId, id), sql`not ${isUnfinished}`)),
    auditStep(ctx, "review.marked", { target: id, details: { categories: keys } }),
  ];
}

export async function markApplication(
  caller: EventContext,
  id: string,
  marking: Marking,
): Promise<ReviewSheet> {
  const ctx = asReviewer(caller);
  const { categories } = await getSheet(ctx, id);
  const [, [row]] = await ctx.db.batch([
    markStep(ctx, id, categories, marking),
    selectSheet(ctx, eq(registrations.id, id)),
  ]);
  return toSheet(ctx, found(row, registrationRefusals.registration_not_found));
}

export interface Marks extends Scores {
  items: (Review & { reviewerEmail: string | null })[];
}

/** Every reviewer's raw marks for one application, and the scores that come of them. */
export async function listMarks(ctx: EventContext, id: string): Promise<Marks> {
  authorize(ctx, all("reviews:read"));
  if (isOwnRegistration(ctx, id)) {
    throw reviewRefusals.conflict_of_interest({ message: "You cannot see your own marks." });
  }
  const { db, event } = ctx;
  const [[scores], items] = await db.batch([
    rows<Scores>(
      sql`select ${scoreColumns} from ${scoresWhere(event, theRegistration(event, id))}`,
    ),
    db
      .select({ ...getTableColumns(reviews), reviewerEmail: accounts.email })
      .from(reviews)
      .leftJoin(accounts, eq(accounts.id, reviews.reviewerId))
      .where(eq(reviews.registrationId, id))
      .orderBy(reviews.category, reviews.reviewerId),
  ]);
  return { ...found(scores, registrationRefusals.registration_not_found), items };
}

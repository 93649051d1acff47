import { eq, type SQL, sql } from "drizzle-orm";
import { allOf, parsedJson } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { shownAnswers } from "../../model/forms/asked.ts";
import type { Answers, Question, RubricCategory } from "../../model/forms/definition.ts";
import { answersTo, formByKey, readableQuestions } from "../../model/forms/rights.ts";
import { type Read, type Registrant, registrantColumns } from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { asReviewer, mustBeReviewableStep, type ReviewContext } from "./eligibility.ts";
import { applicableCategories } from "./rubric.ts";
import { reviewSettings } from "./settings.ts";
import { reviewHolds, reviews } from "./tables.ts";

/** An application as one reviewer sees it. */
export interface ReviewSheet {
  registrationId: string;
  form: string;
  /** Absent in blind review. */
  email?: string;
  questions: Pick<Question, "key" | "label" | "type" | "choiceLabels">[];
  answers: Answers;
  /** There is one that the reviewer may download. Never in blind review. */
  hasResume: boolean;
  /** The categories that apply. */
  categories: Omit<RubricCategory, "markIf">[];
  /** The reviewer's own. */
  marks: Record<string, number>;
  holdExpiresAt: number | null;
}

type SheetRow = Registrant & Pick<ReviewSheet, "marks" | "holdExpiresAt">;

export function selectSheet(
  { db, event, reviewerId, now }: ReviewContext,
  where: SQL,
): Read<SheetRow> {
  const ownMarks = allOf(
    eq(reviews.registrationId, registrations.id),
    sql`+${reviews.reviewerId} = ${reviewerId}`,
  );
  const heldUntil = sql`(select ${reviewHolds.heldUntil} from ${reviewHolds}
    where ${ownHold({ event, reviewerId })} and ${reviewHolds.heldUntil} > ${now}
      and ${reviewHolds.registrationId} = ${registrations.id})`;
  return db
    .select({
      ...registrantColumns,
      marks: parsedJson<Record<string, number>>(
        sql`(select json_group_object(category, mark) from ${reviews} where ${ownMarks})`,
      ),
      holdExpiresAt: sql<number | null>`${heldUntil}`,
    })
    .from(registrations)
    .where(where);
}

export function ownHold({ event, reviewerId }: Pick<ReviewContext, "event" | "reviewerId">): SQL {
  return allOf(eq(reviewHolds.eventId, event.id), eq(reviewHolds.reviewerId, reviewerId));
}

export function toSheet(ctx: EventContext, row: SheetRow): ReviewSheet {
  const { event } = ctx;
  const { blindReview } = reviewSettings.of(event);
  const form = formByKey(event, row.form);
  const questions = readableQuestions(form, "reviewer").filter(
    ({ stage, identifying }) => stage === "application" && !(blindReview && identifying),
  );
  return {
    registrationId: row.id,
    form: row.form,
    ...(!blindReview && { email: row.email }),
    questions: questions.map(({ key, label, type, choiceLabels }) => ({
      key,
      label,
      type,
      choiceLabels,
    })),
    answers: answersTo(questions, shownAnswers(ctx, form, "reviewer", row.answers)),
    hasResume: !blindReview && row.files.resume !== undefined,
    categories: applicableCategories(form, row.answers).map(({ markIf, ...category }) => category),
    marks: row.marks,
    holdExpiresAt: row.holdExpiresAt,
  };
}

export async function getSheet(caller: EventContext, id: string): Promise<ReviewSheet> {
  const ctx = asReviewer(caller);
  const [, [row]] = await ctx.db.batch([
    mustBeReviewableStep(ctx, id),
    selectSheet(ctx, eq(registrations.id, id)),
  ]);
  return toSheet(ctx, found(row, registrationRefusals.registration_not_found));
}

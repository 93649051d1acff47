import { type SQL, sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { byRubric, ifApplicable, isApplication, sumOf } from "../review/rubric.ts";
import { personalScoreSql } from "../review/scores.ts";
import { reviewSettings } from "../review/settings.ts";
import { reviews } from "../review/tables.ts";
import type { Statistics } from "./schema.ts";
import { type Section, section } from "./section.ts";

type Review = Required<Statistics["review"]>;
type Progress = Pick<Review, "applications" | "untouched" | "scored" | "complete">;
type Bar = Review["scores"][number];

/** Each category that applies to the row of `registrations` in scope has at least `marks`. */
function hasMarks({ event }: EventContext, marks: number): SQL {
  const isShort = (category: string): SQL => sql`(select count(*) < ${marks} from ${reviews}
    where ${reviews.registrationId} = ${registrations.id} and ${reviews.category} = ${category})`;
  const short = byRubric(event, (rubric) =>
    sumOf(rubric.map((category) => ifApplicable(category, isShort(category.key)))),
  );
  return sql`${short} = 0`;
}

/** Anyone sees how far review has come. Who marked, and how, is shown only with `seesMarks`. */
export function reviewSection(ctx: EventContext, seesMarks: boolean): Section<"review"> {
  const { event } = ctx;
  const applications = allOf(inEvent(event), isApplication);
  const isMarked = anyRow(reviews, sql`${reviews.registrationId} = ${registrations.id}`);
  const progress = sql`
    select count(*) as applications, count(*) filter (where not ${isMarked}) as untouched,
      count(*) filter (where ${hasMarks(ctx, 1)}) as scored,
      count(*) filter (where ${hasMarks(ctx, reviewSettings.of(event).reviewsPerApplication)}) as complete
    from ${registrations} where ${applications}`;

  const standingMarks = sql`${reviews} join ${registrations}
    on ${registrations.id} = ${reviews.registrationId} and ${applications}`;
  const nameOfReviewer = sql`(select coalesce(
      nullif(trim(coalesce(profile ->> 'firstName', '') || ' ' || coalesce(profile ->> 'lastName', '')), ''),
      email)
    from ${accounts} where ${accounts.id} = ${reviews.reviewerId})`;
  const reviewers = sql`
    select ${reviews.reviewerId} as id, coalesce(${nameOfReviewer}, '') as name,
      count(distinct ${reviews.registrationId}) as applications, count(*) as marks
    from ${standingMarks} group by ${reviews.reviewerId} order by marks desc, 1`;
  const marks = sql`select ${reviews.category} as category, ${reviews.mark} as score, count(*) as count
    from ${standingMarks} group by 1, 2 order by 1, 2`;
  const scores = sql`select round(personal_score) as score, count(*) as count
    from (select ${personalScoreSql(event)} as personal_score from ${registrations}
      where ${applications} limit -1)
    where personal_score is not null group by 1 order by 1`;

  return section(
    [
      rows<Progress>(progress),
      seesMarks && rows<Review["reviewers"][number]>(reviewers),
      seesMarks && rows<Bar>(scores),
      seesMarks && rows<Bar & { category: string }>(marks),
    ],
    ([[counts], reviewers, scores, bars]) => {
      const marks: Review["marks"] = {};
      for (const { category, ...bar } of bars ?? [])
        marks[category] = [...(marks[category] ?? []), bar];
      return {
        review: { ...(counts as Progress), ...(seesMarks && { reviewers, scores, marks }) },
      };
    },
  );
}

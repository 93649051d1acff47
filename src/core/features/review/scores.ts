// Scores run from 0 to 100. None of this SQL binds a parameter, and none of it checks a right:
// showing a score needs `reviews:read`. `docs/review.md` gives the method.

import { type SQL, sql } from "drizzle-orm";
import type { Event } from "../../model/events/event.ts";
import type { RubricCategory } from "../../model/forms/definition.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { byRubric, ifApplicable, isApplication, sumOf } from "./rubric.ts";
import { reviewSettings } from "./settings.ts";
import { keptScores, reviews } from "./tables.ts";

export type ScoredEvent = Pick<Event, "id" | "forms" | "settings">;

type Score = SQL<number | null>;

// `limit -1` below keeps SQLite from flattening a subquery, which would score a row once per mention.

/** A reviewer's leniency is judged as if they had also given this many exactly average marks. */
const PRIOR_MARKS = 10;

/** Rounded, so that sums which differ only by floating-point error count as a tie. */
const rounded = (score: SQL): Score => sql`round(${score}, 6)`;

const rawShare = sql`(1.0 * ${reviews.mark} / ${reviews.outOf})`;

/** Rows of `reviewer_id` and `leniency`: how far above average they mark, as a share of the scale. */
function leniencyTable(event: Pick<Event, "id">): SQL {
  const totals = sql`select reviewer_id, category, count(*) as marks, sum(${rawShare}) as given
    from ${reviews} where ${reviews.eventId} = ${event.id} group by reviewer_id, category`;
  return sql`(select reviewer_id, sum(given - marks * mean) / (sum(marks) + ${PRIOR_MARKS}) as leniency
    from (
      select *, sum(given) over alike / sum(marks) over alike as mean from (${totals})
      window alike as (partition by category))
    group by reviewer_id)`.inlineParams();
}

const correctedShare = sql`max(0, min(1, ${rawShare}
  - ((select by_reviewer from leniencies) ->> ('$."' || ${reviews.reviewerId} || '"'))))`;

/** What the marks come to. Null while a category that applies has none, unless `soFar`. */
export function markedScoreSql(
  event: ScoredEvent,
  correctReviewers: boolean,
  soFar = false,
): Score {
  const meanShare = ({ key }: RubricCategory): SQL =>
    sql`(select avg(${correctReviewers ? correctedShare : rawShare}) from ${reviews}
      where ${reviews.registrationId} = ${registrations.id} and ${reviews.category} = ${key})`;
  const score = byRubric(event, (rubric) => {
    const points = (share: (category: RubricCategory) => SQL): SQL =>
      sumOf(
        rubric.map((each) => ifApplicable(each, sql`${each.weight * each.max} * ${share(each)}`)),
      );
    const earned = points((each) =>
      soFar ? sql`coalesce(${meanShare(each)}, 0)` : meanShare(each),
    );
    const possible = points((each) => (soFar ? sql`(${meanShare(each)} is not null)` : sql`1`));
    return rounded(sql`100.0 * ${earned} / nullif(${possible}, 0)`);
  });
  if (!correctReviewers) return sql`${score}`;
  // Materialised as one value, the leniencies are worked out once and not for each row.
  return sql`(with leniencies as materialized (
      select json_group_object(reviewer_id, leniency) as by_reviewer from ${leniencyTable(event)})
    select ${score})`;
}

/** For the row of `registrations` in scope. Null until it has been marked in every category. */
export function personalScoreSql(event: ScoredEvent): Score {
  const { correctReviewers } = reviewSettings.of(event);
  const kept = sql`(select ${correctReviewers ? keptScores.correctedScore : keptScores.score}
    from ${keptScores} where ${keptScores.registrationId} = ${registrations.id})`;
  return sql`${sql`coalesce(${markedScoreSql(event, correctReviewers)}, ${kept})`}`;
}

/** The mean of the members who applied. Null with no team, or while one of them has no score. */
export function teamScoreSql(event: ScoredEvent): Score {
  // The members shadow the row in scope, so its team goes in under another name.
  return sql`${sql`(select (
      select iif(count(*) = count(score), ${rounded(sql`avg(score)`)}, null) from (
        select ${personalScoreSql(event)} as score from ${registrations}
        where ${registrations.teamId} = own.team_id and ${isApplication} limit -1))
    from (select ${registrations.teamId} as team_id) as own)`}`;
}

function finalOf(event: ScoredEvent, personal: SQL, team: SQL): Score {
  return reviewSettings.of(event).rankBy === "team"
    ? sql`max(${personal}, coalesce(${team}, 0))`
    : sql`${personal}`;
}

/** What the event ranks by. Null while the personal score is. */
export function finalScoreSql(event: ScoredEvent): Score {
  return finalOf(event, personalScoreSql(event), teamScoreSql(event));
}

/**
 * Rows of `id`, `submitted_at`, `personal_score`, `team_score` and `final_score` for all of the
 * event's applications. It scores each once, so prefer it to the above for a whole event.
 * `facts` are further columns from `registrations`, which spare a join back to it.
 */
export function scoresTable(event: ScoredEvent, facts?: SQL): SQL {
  const more = facts ? sql`, ${facts}` : sql``;
  return sql`(select *, ${finalOf(event, sql`personal_score`, sql`team_score`)} as final_score
    from (
      select *,
        iif(team_id is not null and count(*) over team = count(personal_score) over team,
          ${rounded(sql`avg(personal_score) over team`)}, null) as team_score
      from (
        select id, team_id, submitted_at, ${personalScoreSql(event)} as personal_score ${more}
        from ${registrations}
        where ${registrations.eventId} = ${event.id} and ${isApplication} limit -1)
      window team as (partition by team_id)))`.inlineParams();
}

/** The columns of `scoresTable` for the few applications that match, without scoring the rest. */
export function scoresWhere(event: ScoredEvent, where: SQL): SQL {
  return sql`(select *, ${finalOf(event, sql`personal_score`, sql`team_score`)} as final_score
    from (
      select id, submitted_at,
        ${personalScoreSql(event)} as personal_score,
        iif(team_id is null, null, ${teamScoreSql(event)}) as team_score
      from ${registrations} where ${where} limit -1))`;
}

import { type SQL, sql } from "drizzle-orm";
import { replacedSql } from "../../../platform/sql.ts";
import { fold } from "../../../platform/text.ts";
import { UNPUNCTUATED } from "../../../shared/fold.ts";
import { DEPLOYMENT_LIST, schools } from "../../features/schools/tables.ts";

/** A school's name as `answers` holds it, and as `foldedAnswers` does. */
export interface SchoolSql {
  name: SQL<string>;
  folded: SQL<string>;
}

const deploymentList = sql.raw(`'${DEPLOYMENT_LIST}'`);

/** The folded name that a list has for this one: itself, or else one with other punctuation. */
function listedAs(eventId: string | SQL, folded: SQL): SQL<string> {
  const listed = (condition: SQL): SQL => sql`(
    select min(+listed.folded) from ${schools} as listed
    where listed.list in (${deploymentList}, given.list) and ${condition})`;
  return sql`(
    select coalesce(
      ${listed(sql`listed.folded = given.folded`)},
      ${listed(sql`listed.bare = trim(${replacedSql(sql`given.folded`, UNPUNCTUATED)})`)},
      given.folded)
    from (select ${eventId} as list, ${folded} as folded) as given)`;
}

/** Follows the merges of a name that is spelt as a list has it. */
export function afterMergesSql(eventId: string | SQL, typed: SchoolSql): SchoolSql {
  const resolve = (column: "canonical_name" | "canonical_folded", otherwise: SQL): SQL<string> =>
    sql`(
      select coalesce(own.${sql.raw(column)}, shared.${sql.raw(column)}, ${otherwise})
      from (select ${typed.folded} as folded) as typed
      left join ${schools} as shared
        on shared.list = ${deploymentList} and shared.folded = typed.folded
      left join ${schools} as own
        on own.list = ${eventId} and own.folded = coalesce(shared.canonical_folded, typed.folded))`;
  return {
    name: resolve("canonical_name", typed.name),
    folded: resolve("canonical_folded", sql`typed.folded`),
  };
}

/** `canonicalSchool`, for a name that is itself an expression. */
export function canonicalSchoolSql(eventId: string | SQL, { name, folded }: SchoolSql): SchoolSql {
  return afterMergesSql(eventId, { name, folded: listedAs(eventId, folded) });
}

/**
 * The name under which a typed school counts at an event: the list's spelling, or the name that it
 * was merged into, or else what was typed. The deployment's list applies first, then the event's.
 * Used inside the write, it costs no trip and cannot race with a merge.
 */
export function canonicalSchool(eventId: string | SQL, typed: string): SchoolSql {
  return canonicalSchoolSql(eventId, { name: sql`${typed}`, folded: sql`${fold(typed)}` });
}

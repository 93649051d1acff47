// How often each answer was given. Counting sorts a row for every answer of every person, so it
// goes a page at a time: the work stays linear, and D1 serves others between the pages.
import { gte, type SQL, sql } from "drizzle-orm";
import { type Results, rows } from "../../../platform/batch.ts";
import { allOf, inList } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { isAnswerAskedSql } from "../../model/forms/asked.ts";
import { statusSql } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";

const PEOPLE_PER_TRIP = 10_000;

interface Asked {
  form: string;
  key: string;
}

export interface Census {
  who: SQL;
  /** Only that these were answered is counted. */
  readable: readonly Asked[];
  /** Those of them whose values are counted too. */
  countable: readonly Asked[];
}

/** People on one page who gave the same answer to the same question of a form. */
export interface Tally extends Asked {
  /** As JSON. Null where the value is not counted. */
  answer: string | null;
  /** Those for whom it is not blank, drafts included. */
  answered: number;
  submitted: number;
  confirmed: number;
  checkedIn: number;
}

type Reads = [ReturnType<typeof rows<Tally>>, ReturnType<typeof rows<{ id: string }>>];

/** The tallies of the page that starts at this id, and the id that starts the next. */
export function tallyReads({ event, now }: EventContext, census: Census, from = ""): Reads {
  const onwards = sql`from ${registrations}
    where ${allOf(census.who, gte(registrations.id, from))} order by ${registrations.id}`;
  const isOneOf = (questions: readonly Asked[]): SQL =>
    inList(
      sql`registrations.form || ' ' || given.key`,
      questions.map(({ form, key }) => `${form} ${key}`),
    );
  const people = sql`select form, answers, checked_in_at,
      submitted_at is not null and withdrawn_at is null as stands,
      ${statusSql(event, now)} in ('confirmed', 'checkedIn') as is_coming
    ${onwards} limit ${PEOPLE_PER_TRIP}`;
  const isAsked = isAnswerAskedSql({ event, now }, sql`given.key`);
  // The page takes the table's name, by which the questions' conditions read the answers.
  const tallies = sql`select registrations.form, given.key, case
        when not stands or not ${isOneOf(census.countable)} then null
        when given.type in ('true', 'false') then given.type
        when given.type = 'array' then given.value
        else json_quote(given.value) end as answer,
      sum(given.type <> 'false' and given.value not in ('', '[]')) as answered,
      count(*) as submitted, sum(is_coming) as confirmed, count(checked_in_at) as checkedIn
    from (${people}) as registrations cross join json_each(registrations.answers) as given
    where ${allOf(isOneOf(census.readable), isAsked)}
    group by given.key, answer, registrations.form`;
  return [rows(tallies), rows(sql`select id ${onwards} limit 1 offset ${PEOPLE_PER_TRIP}`)];
}

/** The tallies of the first page, which has been read, and then of each further one. */
export async function* allTallies(
  ctx: EventContext,
  census: Census,
  first: Results<Reads>,
): AsyncGenerator<Tally[]> {
  let [tallies, [next]] = first;
  yield tallies;
  while (next) {
    [tallies, [next]] = await ctx.db.batch(tallyReads(ctx, census, next.id));
    yield tallies;
  }
}

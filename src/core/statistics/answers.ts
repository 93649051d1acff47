import { sql } from "drizzle-orm";
import { rows } from "../../platform/batch.ts";
import { allOf, inList } from "../../platform/sql.ts";
import type { EventContext } from "../context.ts";
import type { Audience, Question } from "../forms/definition.ts";
import { readableQuestions } from "../forms/rights.ts";
import { sharesWithSponsorsSql } from "../registrations/sponsors.ts";
import { statusSql } from "../registrations/status.ts";
import { registrations } from "../registrations/tables.ts";
import { ofKind } from "./funnel.ts";
import type { Statistics } from "./schema.ts";
import { countsBy, type Section, section } from "./section.ts";

const COUNTABLE: readonly Question["type"][] = [
  "choice",
  "choices",
  "boolean",
  "consent",
  "integer",
  "number",
  "school",
  "country",
];

const MOST_VALUES = 250;

interface Tally {
  key: string;
  /** As JSON, which keeps `true` apart from 1. */
  answer: string;
  submitted: number;
  confirmed: number;
  checked_in: number;
  distinct_values: number;
}

function breakdownOf({ key, label }: Question, all: Tally[]): Statistics["answers"][number] {
  const tallies = all.filter((tally) => tally.key === key);
  const values = tallies.map(({ answer, submitted, confirmed, checked_in }) => ({
    value: JSON.parse(answer),
    submitted,
    confirmed,
    checkedIn: checked_in,
  }));
  return { key, label, distinct: tallies[0]?.distinct_values ?? 0, values };
}

/** An answer counts only where its own form lets `audience` read it. */
export function answersSection(
  ctx: EventContext,
  kind: string,
  audience: Audience | undefined,
): Section<"answered" | "answers"> {
  const { event, now } = ctx;
  const readable = event.forms.flatMap((form) =>
    audience && form.kind === kind
      ? readableQuestions(form, audience).map((question) => ({ ...question, form: form.key }))
      : [],
  );
  const countable = readable.filter(({ type }) => COUNTABLE.includes(type));
  // What is typed beside the choices is free text, so it is counted as one value.
  const asked = countable.map(({ form, key, allowOther, choices }) => ({
    form,
    key,
    only: allowOther ? (choices ?? []) : undefined,
  }));
  const reached = allOf(
    ofKind(ctx, kind),
    audience === "sponsor" ? sharesWithSponsorsSql : undefined,
  );

  // Equal answers are counted before lists are unnested, which leaves few to unnest.
  const tallies = sql`
    with asked as materialized (
      select value ->> 'form' as form, value ->> 'key' as key, value ->> 'only' as only
      from json_each(${JSON.stringify(asked)})),
    alike as (
      select asked.key, asked.only, ${registrations.answers} -> ('$.' || asked.key) as whole,
        count(*) as submitted, count(${registrations.checkedInAt}) as checked_in,
        sum(${statusSql(event, now)} in ('confirmed', 'checkedIn')) as confirmed
      from ${registrations} cross join asked on asked.form = ${registrations.form}
      where ${reached} and ${registrations.submittedAt} is not null
        and ${registrations.withdrawnAt} is null and whole is not null
      group by asked.key, asked.only, whole),
    given as (
      select distinct alike.*, case
        when only is not null and item.value not in (select value from json_each(only)) then 'null'
        when item.type in ('true', 'false') then item.type
        else json_quote(item.value) end as answer
      from alike cross join json_each(whole) as item)
    select * from (
      select key, answer, sum(submitted) as submitted, sum(confirmed) as confirmed,
        sum(checked_in) as checked_in, count(*) over (partition by key) as distinct_values,
        row_number() over (partition by key order by sum(submitted) desc, answer) as place
      from given group by key, answer)
    where place <= ${MOST_VALUES} order by key, place`;

  const formsAndKeys = readable.map(({ form, key }) => `${form} ${key}`);
  const completion = sql`
    select answer.key, count(*) as people
    from ${registrations} cross join json_each(${registrations.answers}) as answer
    where ${reached} and answer.type <> 'false' and answer.value not in ('', '[]')
      and ${inList(sql`${registrations.form} || ' ' || answer.key`, formsAndKeys)}
    group by answer.key`;

  return section(
    [rows<Tally>(tallies), rows<{ key: string; people: number }>(completion)],
    ([counted, completed]) => ({
      answered: countsBy(
        readable.map(({ key }) => key),
        (key) => completed.find((row) => row.key === key)?.people ?? 0,
      ),
      answers: countable
        .filter(({ key }, index) => countable.findIndex((first) => first.key === key) === index)
        .map((question) => breakdownOf(question, counted)),
    }),
  );
}

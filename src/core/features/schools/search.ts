import { type SQL, sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import { inList } from "../../../platform/sql.ts";
import { fold } from "../../../platform/text.ts";
import { sharedRead } from "../../kernel/throttle/shared-reads.ts";
import { afterMergesSql } from "../../model/registrations/canonical-school.ts";
import { type ListContext, listOf, listsAt, wordsOf } from "./list.ts";
import { schools, schoolWords } from "./tables.ts";

const MAX_WORDS = 8;

/** How many of the names that have the rarest typed word are tried against the other words. */
const CANDIDATES = 400;

function startsWith(column: SQL, prefix: SQL): SQL {
  return sql`${column} >= ${prefix} and ${column} < ${prefix} || char(1114111)`;
}

function namesStartingWith(list: string, text: string, limit: number): SQL {
  return sql`select name, folded from ${schools}
    where list = ${list} and ${startsWith(sql`folded`, sql`${fold(text)}`)}
    order by folded limit ${limit}`;
}

function namesWithWords(list: string, words: readonly string[], limit: number): SQL {
  const typed = sql`json_each(${JSON.stringify(words)}) as typed`;
  const namesWith = (word: SQL): SQL => sql`(
    select folded from ${schoolWords}
    where list = ${list} and ${startsWith(sql`word`, word)} limit ${CANDIDATES})`;
  const rarest = sql`(
    select value from (
      select value, (select count(*) from ${namesWith(sql`typed.value`)}) as names from ${typed}
    ) order by names, length(value) desc limit 1)`;
  return sql`select distinct school.name, school.folded
    from ${namesWith(words.length === 1 ? sql`${words[0]}` : rarest)} as candidate
    cross join ${schools} as school on school.list = ${list} and school.folded = candidate.folded
    where not exists (select 1 from ${typed} where instr(school.words, ' ' || typed.value) = 0)
    limit ${limit}`;
}

/**
 * Names with a word that starts with each typed word, those that start with the text itself first.
 * A merged name finds the one that it counts under. Anyone may search.
 */
export async function searchSchools(
  ctx: ListContext,
  text: string,
  limit: number,
): Promise<string[]> {
  const words = wordsOf(text).slice(0, MAX_WORDS);
  const lists = listsAt(ctx);
  const queries = [
    ...lists.map((list) => namesStartingWith(list, text, limit)),
    ...(words.length > 0 ? lists.map((list) => namesWithWords(list, words, limit)) : []),
  ];
  const { name } = afterMergesSql(listOf(ctx), {
    name: sql`hit.name`,
    folded: sql`hit.folded`,
  });
  const hits = await ctx.db.batch(
    queries.map((query) =>
      rows<{ name: string }>(sql`select ${name} as name from (${query}) as hit`),
    ),
  );
  return [...new Set(hits.flat().map((hit) => hit.name))].slice(0, limit);
}

/** More would not do in a menu, which is what a whole list is for. */
const MAX_LISTED = 20_000;

/** Every name that counts under itself, for a client that cannot search. Anyone may ask. */
export async function listSchools(ctx: ListContext): Promise<string[]> {
  const [listed] = await sharedRead(ctx, [
    rows<{ name: string }>(sql`select min(name) as name from ${schools}
      where ${inList(schools.list, listsAt(ctx))} group by folded
      having min(folded = canonical_folded) order by folded limit ${MAX_LISTED}`),
  ]);
  return listed.map(({ name }) => name);
}

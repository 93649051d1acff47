import { type SQL, sql } from "drizzle-orm";
import { insertSelect } from "../../../platform/sql.ts";
import { fold } from "../../../platform/text.ts";
import { replaced, UNPUNCTUATED } from "../../../shared/fold.ts";
import type { Context } from "../../kernel/context.ts";
import { DEPLOYMENT_LIST, schools, schoolWords } from "./tables.ts";

/** With an event, an operation acts on that event's own list. Without, on the deployment's. */
export type ListContext = Context & { event?: { id: string } | undefined };

export const MAX_NAME_LENGTH = 256;

export function listOf({ event }: ListContext): string {
  return event?.id ?? DEPLOYMENT_LIST;
}

/** The lists that apply, the event's first. */
export function listsAt(ctx: ListContext): string[] {
  return [...new Set([listOf(ctx), DEPLOYMENT_LIST])];
}

/** "Bishop's" is one word, and "Paris-Saclay" two. */
export function wordsOf(text: string): string[] {
  const words = fold(text)
    .replace(/['`]/g, "")
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return [...new Set(words)];
}

/** As the column `words` holds them. */
export const spacedWords = (name: string): string =>
  wordsOf(name)
    .map((word) => ` ${word}`)
    .join("");

/** As the column `bare` holds it. */
export const unpunctuated = (name: string): string => replaced(fold(name), UNPUNCTUATED).trim();

/** By `bare`, names that differ only in punctuation are the same. By `folded`, they are not. */
type Sameness = "bare" | "folded";

/** The `from ... where` of the names that no list has yet. */
export function unlisted(ctx: ListContext, names: readonly string[], by: Sameness): SQL {
  const column = sql.raw(by);
  const entries = names.map((name) => ({
    name,
    folded: fold(name),
    bare: unpunctuated(name),
    words: wordsOf(name),
  }));
  return sql`from (
      select value ->> 'name' as name, value ->> 'folded' as folded, value ->> 'bare' as bare,
        value -> 'words' as words
      from json_each(${JSON.stringify(entries)})
    ) as given
    where not exists (
      select 1 from ${schools}
      where list in (${listOf(ctx)}, ${DEPLOYMENT_LIST}) and ${column} = given.${column})`;
}

/** The statements that add the names that are new. They must differ from each other. */
export function addNames(
  ctx: ListContext,
  names: readonly string[],
  by: Sameness,
): [words: SQL, names: SQL] {
  const list = listOf(ctx);
  const source = unlisted(ctx, names, by);
  const [name, folded] = [sql`given.name`, sql`given.folded`];
  const words = sql`(select coalesce(group_concat(' ' || value, ''), '') from json_each(given.words))`;
  return [
    insertSelect(
      schoolWords,
      { list, word: sql`word.value`, folded: sql`added.folded` },
      sql`from (select * ${source}) as added, json_each(added.words) as word
        where true on conflict do nothing`,
    ),
    insertSelect(
      schools,
      {
        list,
        name,
        folded,
        bare: sql`given.bare`,
        words,
        canonicalName: name,
        canonicalFolded: folded,
      },
      source,
    ),
  ];
}

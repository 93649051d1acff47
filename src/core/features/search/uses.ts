import { eq, type SQL, sql } from "drizzle-orm";
import type { EventContext } from "../../kernel/context.ts";
import { type UseSource, usesSql } from "../../kernel/uses/uses.ts";
import { answerFields } from "./answer-fields.ts";
import { savedFilters } from "./tables.ts";

const { name, filter, eventId } = savedFilters;

const ANSWERS = "answers.";

const keyOf = (field: SQL): SQL => sql`substr(${field}, ${ANSWERS.length + 1})`;

/** A row for each part of each saved filter, as `node`, and whatever `joined` adds to it. */
function nodesWhere({ event }: EventContext, condition: SQL, joined: SQL = sql``): SQL {
  return sql`from ${savedFilters}, json_tree(${filter}) as node ${joined}
    where ${eq(eventId, event.id)} and ${condition}`;
}

const withEach = (keys: readonly string[]): SQL =>
  sql`, json_each(${JSON.stringify(keys)}) as listed`;

/** The node as JSON, if it is a term or a text search. */
const leaf = sql`iif(node.type = 'object', node.value, '{}')`;

const bySavedFilter = {
  kind: "savedFilter",
  noun: "the saved filter",
  needs: "registrations:read",
  effect: "A rewording is safe, but a removal is refused until the filter no longer needs this.",
  blocks: true,
} as const;

export const searchUses: UseSource[] = [
  {
    ...bySavedFilter,
    of: "question",
    select(ctx) {
      const isNamed = sql`(node.key = 'field' or node.path glob '*.fields')
        and node.atom glob ${`${ANSWERS}*`}`;
      const named = usesSql({ key: keyOf(sql`node.atom`), name }, nodesWhere(ctx, isNamed));
      // "Mentions this nowhere" reads every answer in words, and would gain people by losing one.
      const searched = [...answerFields(ctx, "staff", undefined)]
        .filter(([, { folded }]) => folded)
        .map(([field]) => field.slice(ANSWERS.length));
      const isNegatedSearch = sql`${leaf} ->> 'text' is not null and ${leaf} -> 'fields' is null
        and (length(node.fullkey) - length(replace(node.fullkey, '.not', ''))) / length('.not') % 2`;
      const source = nodesWhere(ctx, isNegatedSearch, withEach(searched));
      return sql`${named} union ${usesSql({ key: sql`listed.value`, name }, source)}`;
    },
  },
  {
    ...bySavedFilter,
    of: "choice",
    select: (ctx) =>
      usesSql(
        { key: keyOf(sql`${leaf} ->> 'field'`), choice: sql`compared.atom`, name },
        nodesWhere(
          ctx,
          sql`${leaf} ->> 'field' glob ${`${ANSWERS}*`}`,
          sql`, json_each(${leaf}, '$.value') as compared`,
        ),
      ),
  },
  {
    ...bySavedFilter,
    of: "category",
    select(ctx) {
      const categories = ctx.event.forms
        .flatMap(({ rubric, removed }) => [...rubric, ...removed.rubric])
        .map(({ key }) => key);
      const readsScores = sql`node.key = 'field' and node.atom glob 'scores.*'`;
      return usesSql(
        { key: sql`listed.value`, name },
        nodesWhere(ctx, readsScores, withEach(categories)),
      );
    },
  },
];

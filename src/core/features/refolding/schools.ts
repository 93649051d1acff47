import { eq, isNull, type SQL, sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import { allOf, anyOf, insertSelect } from "../../../platform/sql.ts";
import { fold } from "../../../platform/text.ts";
import type { Context } from "../../kernel/context.ts";
import { Refusal } from "../../kernel/refusals.ts";
import { spacedWords, unpunctuated, wordsOf } from "../schools/list.ts";
import { mergeSchools } from "../schools/merge.ts";
import { DEPLOYMENT_LIST, schools, schoolWords } from "../schools/tables.ts";
import { isBeyondAscii, type RefoldPiece } from "./piece.ts";

/** A name in all its forms takes up to 20 KB, and a parameter may be 2 MB. */
const NAMES_PER_PIECE = 100;

/** Far more than a merge runs, because each also reads every registration. */
const COST_OF_A_MERGE = 30;

type School = typeof schools.$inferSelect;

function refolded({ list, folded, name, words, canonicalName }: School): Record<string, unknown> {
  return {
    list,
    was: folded,
    hadWords: words.split(" "),
    folded: fold(name),
    bare: unpunctuated(name),
    words: spacedWords(name),
    wordList: wordsOf(name),
    canonicalName,
    canonicalFolded: fold(canonicalName),
  };
}

/** Two names of one list now fold alike. They are merged, so that answers and filters follow. */
async function mergeTwins(ctx: Context, extra: School): Promise<void> {
  const isRow = (folded: string): SQL =>
    allOf(eq(schools.list, extra.list), eq(schools.folded, folded));
  const [kept] = await ctx.db
    .select()
    .from(schools)
    .where(isRow(fold(extra.name)));
  const isMergedElsewhere = fold(extra.canonicalName) !== fold(extra.name);
  const into = isMergedElsewhere || !kept ? extra.canonicalName : kept.canonicalName;
  const event = extra.list === DEPLOYMENT_LIST ? undefined : { id: extra.list };
  try {
    await mergeSchools({ ...ctx, event }, { from: extra.name, into }, { dryRun: false });
  } catch (error) {
    // The deployment's list then decides where this name counts.
    if (!(error instanceof Refusal && error.code === "school_already_merged")) throw error;
  }
  await ctx.db.delete(schools).where(isRow(extra.folded));
}

export const refoldSchools: RefoldPiece = async (ctx, after) => {
  const [list, folded] = after ? (JSON.parse(after) as string[]) : ["", ""];
  const mayBeStale = anyOf(
    isNull(schools.bare),
    isBeyondAscii(schools.name),
    isBeyondAscii(schools.canonicalName),
  );
  const piece = await ctx.db
    .select()
    .from(schools)
    .where(allOf(sql`(${schools.list}, ${schools.folded}) > (${list}, ${folded})`, mayBeStale))
    .orderBy(schools.list, schools.folded)
    .limit(NAMES_PER_PIECE);
  const last = piece.at(-1);
  if (!last) return { next: undefined, statements: 1 };

  const given = sql`json_each(${JSON.stringify(piece.map(refolded))}) as given`;
  const of = (key: string): SQL => sql.raw(`(given.value ->> '${key}')`);
  const isGiven = sql`list = ${of("list")} and folded = ${of("was")}`;
  const [, , , , unmoved] = await ctx.db.batch([
    sql`delete from ${schoolWords} where (list, word, folded) in (
      select ${of("list")}, word.value, ${of("was")}
      from ${given}, json_each(given.value, '$.hadWords') as word)`,
    insertSelect(
      schoolWords,
      { list: of("list"), word: sql`word.value`, folded: of("folded") },
      sql`from ${given}, json_each(given.value, '$.wordList') as word
        where true on conflict do nothing`,
    ),
    // A name that was merged meanwhile already has its new target.
    sql`update ${schools} set words = ${of("words")}, bare = ${of("bare")},
        canonical_folded = iif(canonical_name = ${of("canonicalName")},
          ${of("canonicalFolded")}, canonical_folded)
      from ${given} where ${isGiven}`,
    sql`update or ignore ${schools} set folded = ${of("folded")} from ${given} where ${isGiven}`,
    rows<{ key: number }>(sql`select given.key as key from ${given} cross join ${schools}
      where ${isGiven} and folded <> ${of("folded")} limit 1`),
  ]);
  const extra = piece[unmoved[0]?.key ?? -1];
  if (!extra) return { next: JSON.stringify([last.list, last.folded]), statements: 6 };
  await mergeTwins(ctx, extra);
  return { next: after, statements: COST_OF_A_MERGE };
};

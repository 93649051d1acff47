// Finding text in SQL, by the rules of `shared/matching.ts`.
import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { replacedSql } from "../../../platform/sql.ts";
import { DIALLED, RUN_TOGETHER, UNPUNCTUATED } from "../../../shared/fold.ts";
import { JOINS_NAMES } from "../../../shared/matching.ts";
import type { Field } from "./catalogue.ts";
import { conjunction, type Frame, joinedLines } from "./frame.ts";

export type Searched = Pick<Field, "wording"> & { name: string; folded: SQLWrapper };

const lines = (texts: SQL[]): SQL => sql.join(texts, sql`||char(10)||`);

/** The fields' text, followed by those of its other spellings that the words could be in. */
function searchedText(frame: Frame, fields: readonly Searched[], words: string): SQL {
  function textOf(wording: Field["wording"]): SQL[] {
    const some = fields.filter((field) => field.wording === wording);
    const key = `text ${some.map(({ name }) => name).join()}`;
    const joined = (): SQL => joinedLines(some.map(({ folded }) => folded));
    return some.length > 0 ? [frame.column(key, joined)] : [];
  }
  const [other, titles, names, phones] = [
    textOf(undefined),
    textOf("title"),
    textOf("name"),
    textOf("phone"),
  ];
  const punctuated = [...names, ...titles];
  const [hasDigits, joinsNames] = [/\d{3}/.test(words), JOINS_NAMES.test(words)];
  // Words with no space in them are found alike whether or not punctuation becomes a space.
  const hasSpaces = words.includes(" ");
  const unpunctuated = UNPUNCTUATED.filter(([, to]) => hasSpaces || to !== " ");
  const parts = [
    ...punctuated,
    ...other,
    ...phones,
    ...(punctuated.length > 0
      ? [sql`' '||${replacedSql(lines(punctuated), unpunctuated)}||' '`]
      : []),
    ...names.map((text) => replacedSql(text, RUN_TOGETHER)),
    ...(hasDigits ? phones.map((text) => sql`${replacedSql(text, DIALLED)}||char(10)`) : []),
    ...(joinsNames ? names.map((text) => sql`replace(${text}||${text},char(10),'')`) : []),
  ];
  if (parts.length <= 1) return parts[0] ?? sql`''`;
  const key = `${fields.map(({ name }) => name).join()} ${[hasDigits, joinsNames, hasSpaces]}`;
  return frame.derived(key, () => lines(parts));
}

/** Whether the fields hold some spelling of each word. */
export function holdsWordsSql(
  frame: Frame,
  fields: readonly Searched[],
  words: readonly string[][],
): SQL {
  const text = searchedText(frame, fields, words.join());
  const holds = (spellings: string[]): SQL => {
    if (spellings.length === 1) return sql`instr(${text},${frame.value(spellings[0])})>0`;
    return sql`exists(select 1 from json_each(${frame.value(spellings)}) where instr(${text},value))`;
  };
  return conjunction(words.map((spellings) => sql`(${holds(spellings)})`));
}

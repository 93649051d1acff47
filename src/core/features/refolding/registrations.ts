import { sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import { storedAnswers } from "../../model/registrations/answers-sql.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { isBeyondAscii, type RefoldPiece } from "./piece.ts";

const ROWS_PER_PIECE = 500;

/** One more registration may follow, and the whole grow sixfold, within a parameter's 2 MB. */
const BYTES_PER_PIECE = 100_000;

/** The folded copy is no part of the record, so this makes neither a version nor history. */
export const refoldRegistrations: RefoldPiece = async ({ db }, after) => {
  const [piece] = await db.batch([
    rows<{ id: string; version: number; answers: string }>(sql`
      select id, version, answers from (
        select *, sum(octet_length(answers)) over (order by id) - octet_length(answers) as before
        from (
          select id, version, iif(${isBeyondAscii(registrations.answers)}, answers, '') as answers
          from ${registrations} where id > ${after} order by id limit ${ROWS_PER_PIECE}))
      where before < ${BYTES_PER_PIECE} order by id`),
  ]);
  const next = piece.at(-1)?.id;
  const refolded = piece
    .filter(({ answers }) => answers)
    .map(({ id, version, answers }) => [
      id,
      version,
      storedAnswers(JSON.parse(answers)).foldedAnswers,
    ]);
  if (refolded.length === 0) return { next, statements: 1 };

  const versions = JSON.stringify(refolded.map(([id, version]) => [id, version]));
  const [, overtaken] = await db.batch([
    sql`update ${registrations} set folded_answers = given.value -> 2
      from json_each(${JSON.stringify(refolded)}) as given
      where ${registrations.id} = given.value ->> 0 and version = given.value ->> 1
        and folded_answers <> given.value -> 2`,
    rows(sql`select 1 from json_each(${versions}) as given cross join ${registrations}
      where ${registrations.id} = given.value ->> 0 and version <> given.value ->> 1 limit 1`),
  ]);
  // A save folds only what it changes, so one that came in between means reading the piece again.
  return { next: overtaken.length > 0 ? after : next, statements: 3 };
};

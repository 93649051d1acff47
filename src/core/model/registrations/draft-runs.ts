// The pages save a draft at every pause in typing. So a run of an applicant's draft saves shares one
// history row, which each save replaces. Beside it, the row notes when each short answer changed.
import { type SQL, sql } from "drizzle-orm";
import type { Answer, Form } from "../forms/definition.ts";
import type { AnswerChanges } from "./answers-sql.ts";
import { bytesOf } from "./sizes.ts";
import { addressSql } from "./snapshot.ts";
import { registrationHistory, registrations } from "./tables.ts";

/** When, and the short answers as the save left them. A null is one that it removed. */
export type Save = [at: number, answers: Record<string, Answer | null>];

export interface DraftSave {
  /** The short answers that it changes. */
  keys: string[];
  /** What it adds to the run's row. */
  bytes: number;
}

/** Past this, the next save starts another row, so that none grows without end. */
const BYTES_OF_SAVES = 20_000;

const BYTES_OF_EMPTY_SAVE = 20;

export function describeDraftSave(form: Form, changes: AnswerChanges, growth: number): DraftSave {
  const short = Object.entries(changes).filter(([key]) =>
    form.questions.some((question) => question.key === key && question.type !== "longText"),
  );
  const noted = short.length > 0 ? BYTES_OF_EMPTY_SAVE + bytesOf(short) : 0;
  return { keys: short.map(([key]) => key), bytes: Math.max(growth, 0) + noted };
}

/** The history row that a draft save of the registration in scope goes into. */
export const runVersionSql: SQL = sql`coalesce((
  select last.version from (
    select version, saves, snapshot from ${registrationHistory}
    where registration_id = ${registrations.id} order by version desc limit 1) as last
  where octet_length(last.saves) < ${sql.raw(String(BYTES_OF_SAVES))}
    and last.snapshot ->> 'email' = ${addressSql}
), ${registrations.version})`;

/** The `saves` of a run that starts with this one. */
export function savesSql(now: number, { keys }: DraftSave): SQL {
  if (keys.length === 0) return sql`'[]'`;
  return sql`json_array(json_array(cast(${now} as integer), json((
    select json_group_object(value, ${registrations.answers} -> value)
    from json_each(${JSON.stringify(keys)})))))`;
}

export const joinsRunSql: SQL = sql`on conflict (registration_id, version) do update set
  at = excluded.at, snapshot = excluded.snapshot,
  saves = iif(excluded.saves = '[]', saves, json_insert(saves, '$[#]', excluded.saves -> 0))`;

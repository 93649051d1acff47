// The histories of many registrations at once, cut down to a few answers and facts.

import { eq, gt, isNull, type SQL, sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { type Pages, ROWS_PER_PAGE } from "../../../platform/streams.ts";
import { accounts } from "../../features/accounts/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { type Answers, fieldKey } from "../../model/forms/definition.ts";
import { answersTo, formByKey, readableQuestions } from "../../model/forms/rights.ts";
import { audienceFor, seesUnreleased } from "../../model/registrations/audience.ts";
import type { Save } from "../../model/registrations/draft-runs.ts";
import { type Snapshot, snapshotSql } from "../../model/registrations/snapshot.ts";
import { registrationHistory, registrations } from "../../model/registrations/tables.ts";

const FACTS = ["email", "decision", "releasedDecision", "checkedInAt", "emailConfirmed"] as const;

/** A registration as one request left it. A reader who may not see `decision` gets the released one. */
export interface Moment extends Pick<Snapshot, (typeof FACTS)[number]> {
  at: number;
  answers: Answers;
  hasWaiver: boolean;
}

export interface Timeline {
  id: string;
  deleted: boolean;
  /** The present address has been proven for the whole account. */
  addressProven: boolean;
  /** Oldest first, and never empty. Neighbours may be alike. */
  moments: Moment[];
}

export interface TimelineQuery {
  kind: string;
  /** At most 30 keys. */
  answers: readonly string[];
  id?: string | undefined;
  withDeleted?: boolean | undefined;
  /** Spares reading those who cannot ever have held this text. Others may come too. */
  hint?: string | undefined;
}

interface Row {
  id: string;
  accountId: string;
  form: string;
  deleted: number;
  addressProven: number;
  /** `[version, at, facts, answers, saves]` for each version, as JSON. */
  versions: string;
}

type Version = [
  version: number,
  at: number,
  facts: unknown[],
  answers: unknown[],
  saves: Save[] | null,
];

/** A registration's versions come as one value, which may have 2 MB. Older ones are left out. */
const BYTES_OF_VERSIONS = 1_700_000;
/** So many need no measuring, even with the longest answers. */
const SURE_TO_FIT = 8;

function mayHaveHeld(text: string | undefined): SQL | undefined {
  // SQLite folds only ASCII, and JSON spells quotes and backslashes in its own way.
  if (!text || !/^[\w @.+()-]+$/.test(text)) return undefined;
  return anyRow(
    registrationHistory,
    eq(registrationHistory.registrationId, registrations.id),
    sql`instr(lower(${registrationHistory.snapshot} || ifnull(${registrationHistory.saves}, '')), ${text.toLowerCase()})`,
  );
}

function pageSql(ctx: EventContext, query: TimelineQuery, after: string): SQL {
  const valuesAt = (paths: readonly string[]): SQL =>
    sql.raw(`json_array(${paths.map((path) => `snapshot -> '$.${path}'`).join()})`);
  const answers = query.answers.map((key) => `answers.${fieldKey.parse(key)}`);
  const version = sql`json_array(
    version, at, ${valuesAt([...FACTS, "files.waiver.size"])}, ${valuesAt(answers)}, json(saves))`;
  const newest = sql`(select json_group_array(json(one)) from (
      select one, sum(octet_length(one)) over (order by version desc) as bytes from (
        select version, ${version} as one from ${registrationHistory}
        where registration_id = ${registrations.id}))
    where bytes <= ${BYTES_OF_VERSIONS})`;
  const where = allOf(
    eq(registrations.eventId, ctx.event.id),
    eq(registrations.kind, query.kind),
    isNull(registrations.erasedAt),
    query.id === undefined ? gt(registrations.id, after) : eq(registrations.id, query.id),
    query.withDeleted ? undefined : isNull(registrations.deletedAt),
    mayHaveHeld(query.hint),
  );
  return sql`
    select id, account_id as accountId, form, deleted_at is not null as deleted,
      (select email_verified_at is not null from ${accounts}
        where ${accounts.id} = ${registrations.accountId}) as addressProven,
      iif(${registrations.version} <= ${SURE_TO_FIT}, (select json_group_array(${version}) from (
        select version, at, snapshot, saves from ${registrationHistory}
          where registration_id = ${registrations.id}
        union all select 0, ${registrations.editedAt}, ${snapshotSql}, null where not exists (
          select 1 from ${registrationHistory} where registration_id = ${registrations.id})
      )), ${newest}) as versions
    from ${registrations} where ${where} order by id limit ${ROWS_PER_PAGE}`;
}

const zip = (keys: readonly string[], values: unknown[]): Record<string, unknown> =>
  Object.fromEntries(keys.map((key, index) => [key, values[index]]));

/** A version for each save of a run, whose answers follow from those of the version before. */
function withEachSave(keys: readonly string[], versions: readonly Version[]): Version[] {
  return versions.flatMap((run, index) => {
    const [version, , facts, last, saves] = run;
    let answers = versions[index - 1]?.[3] ?? last;
    const earlier = (saves ?? []).map(([at, changes]): Version => {
      answers = keys.map((key, place) => (key in changes ? changes[key] : answers[place]));
      return [version, at, facts, answers, null];
    });
    return [...earlier, run];
  });
}

function timelineOf(ctx: EventContext, keys: readonly string[], row: Row): Timeline {
  const audience = audienceFor(ctx, row);
  const seesDecisions = seesUnreleased(ctx, audience);
  const questions = readableQuestions(formByKey(ctx.event, row.form), audience);
  const stored = (JSON.parse(row.versions) as Version[]).sort(([a], [b]) => a - b);
  const versions = withEachSave(keys, stored);
  const moments = versions
    .filter(([, at], index) => versions[index + 1]?.[1] !== at)
    .map(([, at, values, given]): Moment => {
      const facts = zip(FACTS, values) as Pick<Moment, (typeof FACTS)[number]>;
      const answered = Object.entries(zip(keys, given)).filter(([, answer]) => answer !== null);
      return {
        ...facts,
        ...(!seesDecisions && { decision: facts.releasedDecision }),
        at,
        answers: answersTo(questions, Object.fromEntries(answered) as Answers),
        hasWaiver: values[FACTS.length] !== null,
      };
    });
  return {
    id: row.id,
    deleted: row.deleted === 1,
    addressProven: row.addressProven === 1,
    moments,
  };
}

/** Oldest registration first, in one round trip for each page. */
export async function* readTimelines(ctx: EventContext, query: TimelineQuery): Pages<Timeline> {
  authorize(ctx, all("registrations:read"));
  let after: string | undefined = "";
  while (after !== undefined) {
    const [page]: [Row[]] = await ctx.db.batch([rows<Row>(pageSql(ctx, query, after))]);
    yield page.map((row) => timelineOf(ctx, query.answers, row));
    after = page[ROWS_PER_PAGE - 1]?.id;
  }
}

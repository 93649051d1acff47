// The writes of an import: a few thousand people in a few statements.
import { isNotNull, isNull, not, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { newIdPerRow } from "../../../platform/ids.ts";
import { allOf, anyOf, inList, insertSelect } from "../../../platform/sql.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { importedRows } from "../../features/transfer/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { events } from "../../model/events/tables.ts";
import { HACKER } from "../../model/forms/definition.ts";
import {
  answersMustFitStep,
  foldedChanges,
  storedAnswers,
} from "../../model/registrations/answers-sql.ts";
import { afterMergesSql } from "../../model/registrations/canonical-school.ts";
import {
  asChange,
  type Change,
  changeRegistrationsStep,
  recordChangeStep,
} from "../../model/registrations/change.ts";
import { sourcesOf } from "../../model/registrations/consents.ts";
import { filedAfterImportSql } from "../../model/registrations/ownership.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { admittedAt } from "../../model/registrations/submission.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { personKey, wasDecided } from "./existing.ts";
import { changesRegistration, type Revision } from "./revision.ts";
import type { ImportRow } from "./rows.ts";

/** A parameter may be 2 MB. */
export const BYTES_PER_STATEMENT = 1_800_000;

/** What is there of each is read first, and has to fit the memory. */
export const PEOPLE_PER_BATCH = 4000;

export interface Packed {
  row: ImportRow;
  /** The row as a new registration. */
  json: string;
}

export function packRow(row: ImportRow): Packed {
  const { email, form, answers, submittedAt, withdrawnAt } = row;
  const facts = { email, kind: form.kind, form: form.key, submittedAt, withdrawnAt };
  const consentSources = sourcesOf(form, undefined, answers, "import");
  return { row, json: JSON.stringify({ ...facts, ...storedAnswers(answers), consentSources }) };
}

const eachOf = (entries: readonly string[]): SQL =>
  sql`json_each(${`[${entries.join(",")}]`}) as entry`;

/** As many tables of entries as it takes for each to fit a parameter. Text is JSON already. */
function inParameters(entries: readonly (object | string)[]): SQL[] {
  const pieces: string[][] = [];
  let room = 0;
  for (const entry of entries) {
    const json = typeof entry === "string" ? entry : JSON.stringify(entry);
    const bytes = Buffer.byteLength(json) + 1;
    if (bytes > room) {
      pieces.push([]);
      room = BYTES_PER_STATEMENT;
    }
    pieces.at(-1)?.push(json);
    room -= bytes;
  }
  return pieces.map(eachOf);
}

/** SQLite numbers a new row after the last, so this finds those just inserted with no index. */
const amongLastRows = (count: number): SQL =>
  sql`${registrations}.rowid > (select max(rowid) from ${registrations}) - ${count}`;

/** An entry's answers, or their folded copies, following any merge of schools since the read. */
function answersOf({ event }: EventContext, column: "answers" | "foldedAnswers"): SQL {
  const { name, folded } = afterMergesSql(event.id, {
    name: sql`(entry.value ->> '$.answers.school')`,
    folded: sql`(entry.value ->> '$.foldedAnswers.school')`,
  });
  const school = column === "answers" ? name : folded;
  return sql`json_replace(entry.value -> ${column}, '$.school', ${school})`;
}

function createStep(ctx: EventContext, newcomers: readonly Packed[], changeId: string): Step {
  const { event, now } = ctx;
  const emails = newcomers.map(({ row }) => row.email);
  return [
    insertSelect(
      accounts,
      { id: newIdPerRow(now), email: sql`value`, createdAt: now },
      sql`from json_each(${JSON.stringify(emails)}) where true on conflict do nothing`,
    ),
    inParameters(newcomers.map(({ json }) => json)).map((entries) =>
      insertSelect(
        registrations,
        {
          id: newIdPerRow(now),
          eventId: event.id,
          accountId: accounts.id,
          kind: sql`entry.value ->> 'kind'`,
          form: sql`entry.value ->> 'form'`,
          createdAt: now,
          editedAt: now,
          submittedAt: sql`entry.value ->> 'submittedAt'`,
          withdrawnAt: sql`entry.value ->> 'withdrawnAt'`,
          changeId,
          filed: true,
          consentSources: sql`entry.value -> 'consentSources'`,
          answers: answersOf(ctx, "answers"),
          foldedAnswers: answersOf(ctx, "foldedAnswers"),
        },
        sql`from ${entries}
        cross join ${accounts} on ${accounts.email} = entry.value ->> 'email'
        where true on conflict do nothing`,
      ),
    ),
  ];
}

/** Without its `limit -1`, SQLite would go through all the entries for each registration. */
function updateStep(ctx: EventContext, entries: SQL, changeId: string, isUndo: boolean): Step {
  const fact = (key: string, column: string): SQL =>
    sql.raw(
      `${column} = iif(given.entry -> '${key}' is null, ${column}, given.entry ->> '${key}')`,
    );
  const admission = ["decision", "released_decision", "released_at", "rsvp", "rsvp_at"].map(
    (column) => `${column} = iif(given.entry ->> 'endsAdmission', null, ${column})`,
  );
  const folded = sql`json_patch(folded_answers, given.entry -> 'folded')`;
  return sql`update ${registrations} set
      answers = json_patch(answers, given.entry -> 'answers'), folded_answers = ${folded},
      consent_sources = json_patch(consent_sources, given.entry -> 'consentSources'),
      ${fact("form", "form")}, ${fact("submittedAt", "submitted_at")},
      ${fact("withdrawnAt", "withdrawn_at")}, ${sql.raw(admission.join(", "))},
      filed = ${isUndo ? registrations.filed : filedAfterImportSql(folded)},
      edited_at = iif(given.entry -> 'answers' = '{}', edited_at, ${ctx.now}),
      change_id = ${changeId}, version = version + 1
    from (select entry.value ->> 'id' as id, entry.value as entry from ${entries} limit -1) as given
    where ${registrations.id} = given.id`;
}

/** A revision was worked out from what was read, so it must meet the same version. */
function unchangedSinceReadStep(revisions: readonly Revision[]): Step {
  const versions = Object.fromEntries(
    revisions.map(({ existing }) => [existing.id, existing.version]),
  );
  return guard(
    sql`not exists (select 1 from json_each(${JSON.stringify(versions)}) as seen
      cross join ${registrations} on ${registrations.id} = seen.key
      where ${registrations.version} <> seen.value)`,
    registrationRefusals.registration_changed(),
  );
}

export function forgetRowsStep(importId: string, registrationIds: SQL): Step {
  return sql`delete from ${importedRows}
    where ${importedRows.importId} = ${importId} and ${importedRows.registrationId} in ${registrationIds}`;
}

function keepRevisionsStep(importId: string, revisions: readonly Revision[]): Step {
  const kept = revisions.flatMap(({ existing: { id }, imported }) =>
    imported ? [{ id, ...imported }] : [],
  );
  const gone = revisions.flatMap(({ existing: { id }, imported }) => (imported ? [] : id));
  return [
    inParameters(kept).map((entries) =>
      insertSelect(
        importedRows,
        {
          importId,
          registrationId: sql`entry.value ->> 'id'`,
          mayAttend: sql`entry.value ->> 'mayAttend'`,
          version: sql`entry.value ->> 'version'`,
          rewritten: sql`entry.value ->> 'rewritten'`,
          replaced: sql`entry.value ->> 'replaced'`,
        },
        sql`from ${entries} where true on conflict do update set may_attend = excluded.may_attend,
          version = excluded.version, rewritten = excluded.rewritten, replaced = excluded.replaced`,
      ),
    ),
    gone.length > 0 &&
      forgetRowsStep(importId, sql`(select value from json_each(${JSON.stringify(gone)}))`),
  ];
}

interface Writes {
  importId: string;
  action: "imported" | "importUndone";
  newcomers: readonly Packed[];
  revisions: readonly Revision[];
}

/** Registers the newcomers and revises the others, with the history of both. */
export function writePeopleStep(ctx: EventContext, writes: Writes): Change {
  const { importId, action, newcomers, revisions } = writes;
  const changing = revisions.filter(changesRegistration);
  const entries = changing.map(
    ({ existing: { id }, answers, consentSources, facts, endsAdmission }) => ({
      id,
      answers,
      folded: foldedChanges(answers),
      consentSources,
      ...facts,
      endsAdmission,
    }),
  );
  const ids = entries.map(({ id }) => id);
  const scope = anyOf(amongLastRows(newcomers.length), inList(registrations.id, ids));
  const change = recordChangeStep(ctx, action, scope, (changeId) => [
    inParameters(entries).map((piece) =>
      updateStep(ctx, piece, changeId, action === "importUndone"),
    ),
    newcomers.length > 0 && createStep(ctx, newcomers, changeId),
  ]);
  const movesSeats = changing.some(
    ({ endsAdmission, facts }) => endsAdmission || "withdrawnAt" in facts,
  );
  const steps = [
    revisions.length > 0 && unchangedSinceReadStep(revisions),
    movesSeats
      ? changeSeatsStep(ctx, { many: change.touched }, change)
      : ids.length + newcomers.length > 0 && change,
    changing.length > 0 && answersMustFitStep(change.touched),
    keepRevisionsStep(importId, revisions),
  ];
  return asChange(steps, change.touched);
}

/** Notes whom the change registered. Its result counts them. */
export function keepNewcomersSql(
  importId: string,
  newcomers: readonly Packed[],
  touched: SQL,
): SQL {
  const barred = newcomers.flatMap(({ row }) =>
    row.mayAttend ? [] : personKey(row.form.kind, row.email),
  );
  const person = sql`${registrations.kind} || ' ' || (
    select ${accounts.email} from ${accounts} where ${accounts.id} = ${registrations.accountId})`;
  return insertSelect(
    importedRows,
    {
      importId,
      registrationId: registrations.id,
      mayAttend: barred.length === 0 || not(inList(sql`(${person})`, barred)),
      version: 1,
    },
    sql`from ${registrations} where ${touched} and ${registrations.version} = 1`,
  );
}

/** An open event admits the import's people, earliest first. Hackers who find no seat stay submitted. */
export function admitStep(ctx: EventContext, importId: string): Step {
  const scope = sql`${registrations.id} in (select ${importedRows.registrationId} from ${importedRows}
    where ${importedRows.importId} = ${importId} and ${importedRows.mayAttend})`;
  const isWaiting = allOf(
    scope,
    isNotNull(registrations.submittedAt),
    isNull(registrations.withdrawnAt),
    isNull(registrations.deletedAt),
    isNull(registrations.decision),
    isNull(registrations.releasedDecision),
    not(wasDecided),
  );
  const isHacker = sql`(${registrations.kind} = ${HACKER})`;
  const freeSeats = sql`(select coalesce(seats - seats_taken, -1) from ${events} where id = ${ctx.event.id})`;
  const admitted = sql`${registrations.id} in (
    select id from ${registrations} where ${isWaiting} and not ${isHacker}
    union all select id from (
      select id from ${registrations} where ${isWaiting} and ${isHacker}
      order by submitted_at, rowid limit ${freeSeats}))`;
  const set = admittedAt(ctx.now);
  const change = changeRegistrationsStep(ctx, { action: "submitted", scope, when: admitted, set });
  return changeSeatsStep(ctx, { many: change.touched, only: "takes" }, change);
}

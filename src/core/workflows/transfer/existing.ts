// Reads the registrations that an import is about, with what it wrote there before.
import { eq, isNull, type SQL, sql } from "drizzle-orm";
import { type Rows, rows } from "../../../platform/batch.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { linkedCodes, scans } from "../../features/door/tables.ts";
import { participations } from "../../features/phases/tables.ts";
import { reviews } from "../../features/review/tables.ts";
import {
  type Filled,
  type Import,
  type ImportedRow,
  importedRows,
  imports,
} from "../../features/transfer/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import {
  type Registration,
  registrationHistory,
  registrations,
} from "../../model/registrations/tables.ts";

/** Why a registration that an import made is no longer the import's to take away. */
export const REASONS_TO_KEEP = [
  "scanned",
  "inTeam",
  "decided",
  "reviewed",
  "signedIn",
  "changed",
  "laterImport",
] as const;

export type ReasonToKeep = (typeof REASONS_TO_KEEP)[number];

type Facts = "id" | "kind" | "form" | "version" | "createdAt" | "consentSources" | "decision";

export interface Existing extends Filled, Pick<Registration, Facts | "guardianConsentedAt"> {
  email: string;
  /** What the import that is being corrected or undone did here. */
  imported: ImportedRow | null;
  /** The registration as that import left or found it. Null where nothing has changed since. */
  past: (Filled & { version: number }) | null;
  /** Null unless that import made the registration. */
  reasonToKeep: ReasonToKeep | null;
}

const { id, accountId } = registrations;

const inHistory = (condition: SQL): SQL =>
  anyRow(registrationHistory, eq(registrationHistory.registrationId, id), condition);

/** An open event's admission is the import's own doing, and is recorded as a submission by staff. */
const wasChanged = inHistory(sql`action not in ('imported', 'importUndone', 'schoolMerged')
  and (action <> 'submitted' or actor_id is ${accountId})`);

export const wasDecided: SQL = inHistory(sql`action in ('decided', 'released', 'promoted')`);

/** For the row of `registrations` in scope, which `importId` made. Null if there is none. */
export function reasonToKeepSql({ event }: EventContext, importId: string): SQL {
  const otherImports = sql`(select ${imports.id} from ${imports}
    where ${imports.eventId} = ${event.id} and ${imports.id} <> ${importId})`;
  const conditions: Record<ReasonToKeep, SQL> = {
    scanned: sql`${registrations.checkedInAt} is not null
      or ${anyRow(scans, eq(scans.registrationId, id), isNull(scans.undoneAt))}`,
    inTeam: sql`${registrations.teamId} is not null`,
    decided: wasDecided,
    reviewed: anyRow(reviews, eq(reviews.registrationId, id)),
    signedIn: anyRow(
      accounts,
      eq(accounts.id, accountId),
      sql`${accounts.emailVerifiedAt} > ${registrations.createdAt}`,
    ),
    changed: sql`${wasChanged} or ${anyRow(linkedCodes, eq(linkedCodes.registrationId, id))}
      or ${anyRow(participations, eq(participations.registrationId, id))}`,
    laterImport: anyRow(
      importedRows,
      sql`${importedRows.importId} in ${otherImports} and ${importedRows.registrationId} = ${id}`,
    ),
  };
  const cases = REASONS_TO_KEEP.map((reason) => sql`when ${conditions[reason]} then ${reason}`);
  return sql`(case ${sql.join(cases, sql` `)} end)`;
}

interface Wanted {
  emails: readonly string[];
  /** The answers that the file has columns for. */
  keys: readonly string[];
  earlier: Pick<Import, "id" | "createdAt"> | undefined;
}

const JSON_COLUMNS = ["answers", "consentSources", "imported", "past"];

export function selectExisting(
  ctx: EventContext,
  { emails, keys, earlier }: Wanted,
): Rows<Existing> {
  const isMade = sql`(own.version is not null and own.replaced is null)`;
  // People's essays could overfill a result, so only the answers that a file has touched are read.
  const relevant = (answers: SQL): SQL => sql`iif(${isMade}, ${answers}, (
    select json_group_object(answer.key, ${answers} -> answer.fullkey) from json_each(${answers}) as answer
    where ${inList(sql`answer.key`, [...keys, "guardianEmail"])}
      or json_type(own.replaced, '$.answers.' || answer.key) is not null))`;
  const [version, at] = [sql`past.version`, earlier?.createdAt ?? ctx.now];
  const then = sql`coalesce((
    select json_object('version', ${version}, 'answers', json(${relevant(sql`(past.snapshot -> 'answers')`)}),
      'submittedAt', past.snapshot ->> 'submittedAt', 'withdrawnAt', past.snapshot ->> 'withdrawnAt')
    from ${registrationHistory} as past
    where past.registration_id = ${id} and iif(own.version is null, past.at < ${at}, ${version} <= own.version)
    order by ${version} desc limit 1
  ), '{"version":0,"answers":{},"submittedAt":null,"withdrawnAt":null}')`;
  const isAsThen = sql`iif(own.version is null,
    ${registrations.editedAt} <= ${at}, own.version = ${registrations.version})`;

  const query = sql`select ${id} as id, ${accounts.email} as email, ${registrations.kind} as kind,
      ${registrations.form} as form, ${registrations.version} as version,
      ${registrations.createdAt} as createdAt, ${registrations.submittedAt} as submittedAt,
      ${registrations.withdrawnAt} as withdrawnAt, ${registrations.decision} as decision,
      ${registrations.guardianConsentedAt} as guardianConsentedAt,
      ${registrations.consentSources} as consentSources,
      ${relevant(sql`${registrations.answers}`)} as answers,
      iif(own.version is null, null, json_object(
        'version', own.version, 'mayAttend', json(iif(own.may_attend, 'true', 'false')),
        'rewritten', json(own.rewritten), 'replaced', json(own.replaced))) as imported,
      ${earlier ? sql`iif(${isAsThen}, null, ${then})` : sql`null`} as past,
      ${earlier ? sql`iif(${isMade}, ${reasonToKeepSql(ctx, earlier.id)}, null)` : sql`null`} as reasonToKeep
    from ${accounts}
    cross join ${registrations} on ${allOf(
      eq(accountId, accounts.id),
      eq(registrations.eventId, ctx.event.id),
      isNull(registrations.deletedAt),
    )}
    left join ${importedRows} as own
      on own.import_id = ${earlier?.id ?? ""} and own.registration_id = ${id}
    where ${inList(accounts.email, emails)}`;
  return {
    ...rows<Existing>(query),
    decode(row) {
      for (const name of JSON_COLUMNS) row[name] = JSON.parse(String(row[name]));
    },
  };
}

/** One person in one capacity. */
export const personKey = (kind: string, email: string): string => `${kind} ${email}`;

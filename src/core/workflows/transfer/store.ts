import { eq, isNotNull, isNull, type SQL, sql } from "drizzle-orm";
import { rows, type Step } from "../../../platform/batch.ts";
import { newIdPerRow } from "../../../platform/ids.ts";
import { allOf, inList, insertSelect } from "../../../platform/sql.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { holdKeyStep } from "../../kernel/idempotency/once.ts";
import { events } from "../../model/events/tables.ts";
import { answerSql } from "../../model/forms/answer-sql.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { formsUnchangedStep } from "../../model/forms/stamp.ts";
import { mailRegistrantsStep } from "../../model/notify/mail.ts";
import { answersMustFitStep, storedAnswers } from "../../model/registrations/answers-sql.ts";
import { canonicalSchoolSql } from "../../model/registrations/canonical-school.ts";
import { changeRegistrationsStep, recordChangeStep } from "../../model/registrations/change.ts";
import {
  allowedAnswersSql,
  sourcesAfterSql,
  sourcesOf,
} from "../../model/registrations/consents.ts";
import { isOwnGuardian } from "../../model/registrations/edit.ts";
import {
  askGuardiansStep,
  awaitedGuardian,
  type GuardianRequest,
} from "../../model/registrations/guardian-links.ts";
import { filedAfterImportSql } from "../../model/registrations/ownership.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { admittedAt } from "../../model/registrations/submission.ts";
import { registrations } from "../../model/registrations/tables.ts";
import type { ImportRow } from "./rows.ts";

export interface Storing {
  dryRun: boolean;
  /** Whether the answers of someone who is already registered give way to the file's. */
  existing: "keep" | "update";
  notify: boolean;
}

export interface Stored {
  created: number;
  updated: number;
}

export interface Packed {
  email: string;
  json: string;
  /** For a minor whose guardian's consent is awaited. */
  request: GuardianRequest | undefined;
}

export function packRow(ctx: EventContext, entry: ImportRow): Packed {
  const { email, form, answers, submittedAt, withdrawnAt } = entry;
  const guardianEmail = awaitedGuardian(ctx, form, { ...entry, guardianConsentedAt: null });
  const isAsked = guardianEmail !== undefined && !isOwnGuardian(email, guardianEmail);
  const request = isAsked ? { email, kind: form.kind, guardianEmail } : undefined;
  const facts = { email, kind: form.kind, form: form.key, submittedAt, withdrawnAt };
  const consentSources = sourcesOf(form, undefined, answers, "import");
  return {
    email,
    request,
    json: JSON.stringify({ ...facts, ...storedAnswers(answers), consentSources }),
  };
}

type AnswerColumn = "answers" | "foldedAnswers";

/** An entry's answers, or their folded copies, with the school under its canonical name. */
function answersOf({ event }: EventContext, column: AnswerColumn): SQL {
  const { name, folded } = canonicalSchoolSql(event.id, {
    name: sql`(entry.value ->> '$.answers.school')`,
    folded: sql`(entry.value ->> '$.foldedAnswers.school')`,
  });
  const school = column === "answers" ? name : folded;
  return sql`json_replace(entry.value -> ${column}, '$.school', ${school})`;
}

/**
 * The stored answers with the entry's over them, as far as a file may change consents. A guardian's
 * address, once given, stands.
 */
function updatedAnswers(ctx: EventContext, column: AnswerColumn): SQL {
  const given = answersOf(ctx, column);
  const withoutGuardian = sql`json_patch(${given},
    iif(${answerSql("guardianEmail")} is null, '{}', '{"guardianEmail":null}'))`;
  const allowed = allowedAnswersSql(ctx.event.forms, withoutGuardian, "import");
  return sql`json_patch(${registrations[column]}, ${allowed})`;
}

const isRowsRegistration = ({ event }: EventContext): SQL =>
  allOf(
    eq(registrations.accountId, accounts.id),
    eq(registrations.eventId, event.id),
    sql`${registrations.kind} = entry.value ->> 'kind'`,
    isNull(registrations.deletedAt),
  );

const isRowsAccount = sql`${accounts.email} = entry.value ->> 'email'`;

/** A registration made through another form keeps to that form, so the file leaves it alone. */
const wouldChange = (ctx: EventContext): SQL => sql`(
  ${registrations.form} = entry.value ->> 'form' and
  ${updatedAnswers(ctx, "answers")} <> json(${registrations.answers}))`;

function createStep(ctx: EventContext, entries: SQL, changeId: string): Step {
  const { event, now } = ctx;
  return [
    insertSelect(
      accounts,
      { id: newIdPerRow(now), email: sql`entry.value ->> 'email'`, createdAt: now },
      sql`from ${entries} where true on conflict do nothing`,
    ),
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
      sql`from ${entries} cross join ${accounts} on ${isRowsAccount}
        where true on conflict do nothing`,
    ),
  ];
}

/** Without its `limit -1`, SQLite would go through all the entries for each registration. */
function updateStep(ctx: EventContext, entries: SQL, changeId: string): Step {
  return sql`update ${registrations} set
      answers = given.answers, folded_answers = given.folded,
      consent_sources = ${sourcesAfterSql(ctx.event.forms, sql`given.answers`, "import")},
      filed = ${filedAfterImportSql(sql`given.folded`)},
      edited_at = ${ctx.now}, change_id = ${changeId}, version = version + 1
    from (
      select ${registrations.id} as id, ${updatedAnswers(ctx, "answers")} as answers,
        ${updatedAnswers(ctx, "foldedAnswers")} as folded
      from ${entries} cross join ${accounts} on ${isRowsAccount}
      cross join ${registrations} on ${isRowsRegistration(ctx)}
      where ${wouldChange(ctx)} limit -1
    ) as given
    where ${registrations.id} = given.id`;
}

/** An open event admits whoever submits. Hackers who find no seat are left as submitted. */
function admitStep(ctx: EventContext, scope: SQL, isNewcomer: SQL): Step {
  const isHacker = sql`(${registrations.kind} = ${HACKER})`;
  const hasSubmitted = allOf(isNewcomer, isNotNull(registrations.submittedAt));
  const freeSeats = sql`(select coalesce(seats - seats_taken, -1) from ${events} where id = ${ctx.event.id})`;
  const admitted = sql`${registrations.id} in (
    select id from ${registrations} where ${hasSubmitted} and not ${isHacker}
    union all select id from (
      select id from ${registrations} where ${hasSubmitted} and ${isHacker}
      order by submitted_at, rowid limit ${freeSeats}))`;
  const set = admittedAt(ctx.now);
  const change = changeRegistrationsStep(ctx, { action: "submitted", scope, when: admitted, set });
  return changeSeatsStep(ctx, { many: change.touched, only: "takes" }, change);
}

/** Counts, and unless it is a dry run stores, a few thousand entries in one trip. */
export async function storeEntriesUnchecked(
  ctx: EventContext,
  packed: readonly Packed[],
  { dryRun, existing, notify }: Storing,
): Promise<Stored> {
  const entries = sql`json_each(${`[${packed.map(({ json }) => json).join(",")}]`}) as entry`;
  const joined = sql`${entries} left join ${accounts} on ${isRowsAccount}
    left join ${registrations} on ${isRowsRegistration(ctx)}`;
  const updates = existing === "update";
  const count = rows<Stored>(sql`select
    count(*) filter (where ${registrations.id} is null) as created,
    count(*) filter (where ${updates ? wouldChange(ctx) : sql`0`}) as updated
    from ${joined}`);
  const emails = packed.map(({ email }) => email);
  const scope = sql`${registrations.accountId} in (
    select ${accounts.id} from ${accounts} where ${inList(accounts.email, emails)})`;
  const change = recordChangeStep(ctx, "imported", scope, (changeId) => [
    updates && updateStep(ctx, entries, changeId),
    createStep(ctx, entries, changeId),
  ]);
  const isNewcomer = allOf(
    change.touched,
    eq(registrations.version, 1),
    isNull(registrations.withdrawnAt),
  );

  const [[stored]] = await ctx.db.batch([
    count,
    !dryRun && [
      holdKeyStep(ctx),
      formsUnchangedStep(ctx.event),
      change,
      updates && answersMustFitStep(change.touched),
      notify && mailRegistrantsStep(ctx, isNewcomer, "imported", { bulk: true }),
      notify &&
        askGuardiansStep(
          ctx,
          packed.flatMap(({ request }) => request ?? []),
          isNewcomer,
        ),
      ctx.event.admission === "open" && admitStep(ctx, scope, isNewcomer),
      auditStep(ctx, "registrations.imported", {
        details: { rows: packed.length, existing, notify },
      }),
    ],
  ]);
  return stored ?? { created: 0, updated: 0 };
}

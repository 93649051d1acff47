// One batch of an import's good rows: a trip to read who is there, and a trip to write.
import { eq, isNull, sql } from "drizzle-orm";
import { rows, type Step } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import { fold } from "../../../platform/text.ts";
import type { EventContext } from "../../kernel/context.ts";
import { withChanges } from "../../model/forms/validate.ts";
import { mailRegistrantsStep } from "../../model/notify/mail.ts";
import { canonicalSchoolSql } from "../../model/registrations/canonical-school.ts";
import { isOwnGuardian } from "../../model/registrations/edit.ts";
import {
  askGuardiansStep,
  awaitedGuardian,
  type GuardianRequest,
} from "../../model/registrations/guardian-links.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { type Existing, personKey, selectExisting } from "./existing.ts";
import {
  changesRegistration,
  needsWriting,
  noRevision,
  type Revision,
  revise,
  revisingOf,
} from "./revision.ts";
import type { ImportRow } from "./rows.ts";
import type { Run, Running } from "./run.ts";
import { keepNewcomersSql, type Packed, packRow, writePeopleStep } from "./store.ts";

/** A row, with its school as the list spells it, and what it does to someone who is there. */
export interface Outcome {
  row: ImportRow;
  revision: Revision | undefined;
  /** `existing=update` would change them, where this import does not. */
  differs: boolean;
}

async function readPeople(
  ctx: EventContext,
  batch: readonly Packed[],
  { earlier }: Run,
): Promise<{ row: ImportRow; existing: Existing | undefined }[]> {
  const given = batch.map(({ row }) => row);
  const keys = [...new Set(given.flatMap(({ answers }) => Object.keys(answers)))];
  const schools = [...new Set(given.flatMap(({ answers }) => answers.school?.toString() ?? []))];
  const { name } = canonicalSchoolSql(ctx.event.id, { name: sql`null`, folded: sql`school.value` });
  const [found, listed] = await ctx.db.batch([
    selectExisting(ctx, { emails: given.map(({ email }) => email), keys, earlier }),
    rows<{ place: number; name: string | null }>(sql`select school.key as place, ${name} as name
      from json_each(${JSON.stringify(schools.map(fold))}) as school`),
  ]);
  const people = new Map(found.map((each) => [personKey(each.kind, each.email), each]));
  const spellings = new Map<unknown, string | null>(
    listed.map(({ place, name }) => [schools[place], name]),
  );
  return given.map((row) => {
    const school = spellings.get(row.answers.school);
    return {
      row:
        school && school !== row.answers.school
          ? { ...row, answers: { ...row.answers, school } }
          : row,
      existing: people.get(personKey(row.form.kind, row.email)),
    };
  });
}

/** A new minor's guardian is asked, and so is one whom a correction brings to light. */
function guardianToAsk(ctx: EventContext, { row, revision }: Outcome): GuardianRequest[] {
  const { email, form } = row;
  const before = revision?.existing;
  if (before && (!before.imported || before.imported.replaced)) return [];
  const after = before
    ? { ...before, ...revision.facts, answers: withChanges(before.answers, revision.answers) }
    : { ...row, guardianConsentedAt: null };
  const guardianEmail = awaitedGuardian(ctx, form, after);
  if (guardianEmail === undefined || isOwnGuardian(email, guardianEmail)) return [];
  if (before && awaitedGuardian(ctx, form, before) === guardianEmail) return [];
  return [{ email, kind: form.kind, guardianEmail }];
}

export interface Storing extends Running {
  run: Run;
  /** Commit with the batch, before and after its people. */
  firstStep: Step;
  lastStep: Step;
}

/** Stores nothing in a dry run. `created` leaves out whoever registered between the two trips. */
export async function storeBatchUnchecked(
  ctx: EventContext,
  batch: readonly Packed[],
  { run, dryRun, existing: mode, notify, firstStep, lastStep }: Storing,
): Promise<{ outcomes: Outcome[]; created: number }> {
  const revising = revisingOf(ctx.event.forms, mode === "update");
  const people = batch.length > 0 ? await readPeople(ctx, batch, run) : [];
  const outcomes = people.map(({ row, existing }): Outcome => {
    if (!existing) return { row, revision: undefined, differs: false };
    // Sending a file once more without `existing=update` is no request to take its updates back.
    const isLeft = run.isRepeat && !revising.updates && Boolean(existing.imported?.replaced);
    const revision = isLeft ? noRevision(existing) : revise(existing, row, revising);
    const ifUpdated = revising.updates
      ? revision
      : revise(existing, row, { ...revising, updates: true });
    return {
      row,
      revision,
      differs: changesRegistration(ifUpdated) && !changesRegistration(revision),
    };
  });
  const newcomers = outcomes.flatMap(({ row, revision }, index) => {
    if (revision) return [];
    // Only a row whose school has been respelt needs packing again.
    return batch[index]?.row === row ? batch[index] : packRow(row);
  });
  if (dryRun) return { outcomes, created: newcomers.length };

  const revisions = outcomes.flatMap(({ revision }) => revision ?? []).filter(needsWriting);
  const change = writePeopleStep(ctx, {
    importId: run.id,
    action: "imported",
    newcomers,
    revisions,
  });
  const isNewcomer = allOf(
    change.touched,
    eq(registrations.version, 1),
    isNull(registrations.withdrawnAt),
  );
  const [, , kept] = await ctx.db.batch([
    firstStep,
    change,
    keepNewcomersSql(run.id, newcomers, change.touched),
    notify && [
      mailRegistrantsStep(ctx, isNewcomer, "imported", { bulk: true }),
      askGuardiansStep(
        ctx,
        outcomes.flatMap((each) => guardianToAsk(ctx, each)),
        change.touched,
      ),
    ],
    lastStep,
  ]);
  return { outcomes, created: kept.meta.changes };
}

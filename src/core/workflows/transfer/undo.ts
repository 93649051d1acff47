import { eq, gt, not, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { EXTENSIBLE } from "../../../platform/extensible.ts";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { keptImportsSql } from "../../features/transfer/list.ts";
import { importRefusals } from "../../features/transfer/refusals.ts";
import { type Import, importedRows, imports } from "../../features/transfer/tables.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { inPieces } from "../../kernel/pieces.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { markDeletedStep } from "../registrations/removal.ts";
import {
  type Existing,
  personKey,
  REASONS_TO_KEEP,
  reasonToKeepSql,
  selectExisting,
} from "./existing.ts";
import { changesSchema, PEOPLE_LISTED, Preview } from "./preview.ts";
import { untilUnchanged } from "./races.ts";
import { changesRegistration, needsWriting, revise, revisingOf } from "./revision.ts";
import { forgetRowsStep, PEOPLE_PER_BATCH, writePeopleStep } from "./store.ts";

const NAMES_PER_READ = 5 * PEOPLE_PER_BATCH;

/** Taking an import back deletes registrations and changes answers. */
export const RIGHTS_TO_TAKE_BACK = [
  all("registrations:write"),
  all("registrations:delete"),
] as const;

const personShape = { registrationId: idSchema, email: z.string() };

export const takenBackSchema = z.object({
  removed: z.int().describe("Registrations that the import made, and that are deleted."),
  seatsFreed: z.int().describe("How many of those an open event had admitted."),
  restored: z.int().describe("People who were there before it, and get their answers back."),
  kept: z.int().describe("Registrations that it made, and that stay because they are in use."),
  removedPeople: z.array(z.object(personShape)).describe("The first 50."),
  keptPeople: z
    .array(z.object({ ...personShape, reason: z.enum(REASONS_TO_KEEP).meta(EXTENSIBLE) }))
    .describe("The first 50."),
});

export type TakenBack = z.output<typeof takenBackSchema>;

export const undoReportSchema = z
  .object({ dryRun: z.boolean(), ...takenBackSchema.shape, changes: changesSchema })
  .meta({ id: "ImportUndo" });

export const nothingTakenBack = (): TakenBack => ({
  removed: 0,
  seatsFreed: 0,
  restored: 0,
  kept: 0,
  removedPeople: [],
  keptPeople: [],
});

/** Deletes those who are still not in use. They are in no team, or they would be. */
function removeStep(ctx: EventContext, importId: string, ids: readonly string[]): Step {
  const scope = inList(registrations.id, ids);
  const isInUse = sql`${reasonToKeepSql(ctx, importId)} is not null`;
  return [
    guard(not(anyRow(registrations, scope, isInUse)), registrationRefusals.registration_changed()),
    markDeletedStep(ctx, scope),
    forgetRowsStep(importId, sql`(select value from json_each(${JSON.stringify(ids)}))`),
  ];
}

interface TakingBack {
  earlier: Import;
  dryRun: boolean;
  /** By `personKey`: those whom a correction still lists. */
  spared: ReadonlySet<string>;
  /** Commits with each batch. */
  step: Step;
  preview: Preview;
}

/** The import's people in batches, less those who are spared. */
async function* peopleOf(
  { db }: EventContext,
  { earlier, spared }: TakingBack,
): AsyncGenerator<{ id: string; email: string }[]> {
  let after: string | undefined = "";
  while (after !== undefined) {
    const isNext: SQL = allOf(
      eq(importedRows.importId, earlier.id),
      gt(importedRows.registrationId, after),
    );
    const people = await db
      .select({ id: importedRows.registrationId, kind: registrations.kind, email: accounts.email })
      .from(importedRows)
      .innerJoin(registrations, eq(registrations.id, importedRows.registrationId))
      .innerJoin(accounts, eq(accounts.id, registrations.accountId))
      .where(isNext)
      .orderBy(importedRows.registrationId)
      .limit(NAMES_PER_READ);
    after = people[NAMES_PER_READ - 1]?.id;
    yield* inPieces(
      people.filter(({ kind, email }) => !spared.has(personKey(kind, email))),
      PEOPLE_PER_BATCH,
    );
  }
}

function tallyMade(ctx: EventContext, outcome: TakenBack, made: readonly Existing[]): void {
  const room = can(ctx, all("registrations:read")) ? PEOPLE_LISTED : 0;
  for (const { id: registrationId, email, reasonToKeep, decision } of made) {
    if (reasonToKeep === null) {
      if (++outcome.removed <= room) outcome.removedPeople.push({ registrationId, email });
      if (decision !== null) outcome.seatsFreed++;
    } else if (++outcome.kept <= room) {
      // That a decision exists is itself a secret until it is released.
      const isSecret = reasonToKeep === "decided" && !can(ctx, all("decisions:read"));
      outcome.keptPeople.push({
        registrationId,
        email,
        reason: isSecret ? "changed" : reasonToKeep,
      });
    }
  }
}

/** Takes back what an import wrote. Each batch commits whole, and a repeat does what is left. */
export async function takeBackUnchecked(ctx: EventContext, taking: TakingBack): Promise<TakenBack> {
  const { earlier, dryRun, preview } = taking;
  const revising = revisingOf(ctx.event.forms, false);
  const outcome = nothingTakenBack();
  for await (const people of peopleOf(ctx, taking)) {
    const [emails, ids] = [people.map(({ email }) => email), new Set(people.map(({ id }) => id))];
    const { made, revisions } = await untilUnchanged(async () => {
      const [read] = await ctx.db.batch([selectExisting(ctx, { emails, keys: [], earlier })]);
      const own = read.filter(({ id, imported }) => imported && ids.has(id));
      const made = own.filter(({ imported }) => !imported?.replaced);
      const revisions = own.map((each) => revise(each, undefined, revising)).filter(needsWriting);
      const unused = made.flatMap(({ id, reasonToKeep }) => (reasonToKeep ? [] : id));
      const writes = {
        importId: earlier.id,
        action: "importUndone",
        newcomers: [],
        revisions,
      } as const;
      if (!dryRun) {
        await ctx.db.batch([
          taking.step,
          writePeopleStep(ctx, writes),
          unused.length > 0 && removeStep(ctx, earlier.id, unused),
        ]);
      }
      return { made, revisions };
    });
    tallyMade(ctx, outcome, made);
    outcome.restored += revisions.filter(changesRegistration).length;
    for (const revision of revisions) preview.addRevision(revision);
  }
  return outcome;
}

export async function undoImport(
  ctx: EventContext,
  id: string,
  { dryRun }: { dryRun: boolean },
): Promise<z.output<typeof undoReportSchema>> {
  authorize(ctx, all("registrations:import"));
  for (const right of RIGHTS_TO_TAKE_BACK) authorize(ctx, right);
  const { db, now } = ctx;
  const isIt = allOf(keptImportsSql(ctx), eq(imports.id, id));
  // Marking it first stops the import, should it still be running.
  const [, , [row]] = await db.batch([
    guard(anyRow(imports, isIt), importRefusals.import_not_found()),
    !dryRun && [
      db
        .update(imports)
        .set({ undoneAt: sql`coalesce(${imports.undoneAt}, ${now})`, finishedAt: null })
        .where(isIt),
      auditStep(ctx, "import.undone", { target: id }),
    ],
    db.select().from(imports).where(isIt),
  ]);
  const earlier = found(row, importRefusals.import_not_found);
  const preview = new Preview(ctx);
  const outcome = await takeBackUnchecked(ctx, {
    earlier,
    dryRun,
    spared: new Set(),
    step: undefined,
    preview,
  });
  if (!dryRun) await db.update(imports).set({ finishedAt: now }).where(isIt);
  return { dryRun, ...outcome, changes: preview.changes };
}

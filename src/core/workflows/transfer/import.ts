import type { Step } from "../../../platform/batch.ts";
import type { EventContext } from "../../kernel/context.ts";
import { holdKeyStep } from "../../kernel/idempotency/once.ts";
import { type FieldError, found } from "../../kernel/refusals.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { DateOrder } from "../../kernel/tabular/dates.ts";
import { openTable, rowsBelow } from "../../kernel/tabular/read.ts";
import type { TableOptions } from "../../kernel/tabular/table.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { formRefusals } from "../../model/forms/refusals.ts";
import { formByKey } from "../../model/forms/rights.ts";
import { formsUnchangedStep } from "../../model/forms/stamp.ts";
import { type Outcome, storeBatchUnchecked } from "./batches.ts";
import { supersededLines } from "./duplicates.ts";
import { personKey } from "./existing.ts";
import type { Overrides } from "./headers.ts";
import { readLayout } from "./layout.ts";
import { Preview } from "./preview.ts";
import { untilUnchanged } from "./races.ts";
import { describeLayout, Findings, type ImportReport } from "./report.ts";
import { changesRegistration } from "./revision.ts";
import { type Reading, readRow } from "./rows.ts";
import { digestOf, loadEarlierUnchecked, planRun, type Run, type Running } from "./run.ts";
import { admitStep, BYTES_PER_STATEMENT, type Packed, PEOPLE_PER_BATCH, packRow } from "./store.ts";
import { nothingTakenBack, type TakenBack, takeBackUnchecked } from "./undo.ts";

/** A batch has up to 22 statements, and a request may make 1,000. */
export const MAX_BATCHES = 40;

const NO_ROOM: FieldError = {
  field: "file",
  code: "too_big",
  message: "The rows above were all that one import can take. Send the rest in another file.",
};

const UNLESS_CORRECTED =
  "If an earlier import registered them, this file can correct that import instead.";

const STATUS_KEPT: FieldError = {
  field: "status",
  code: "status_kept",
  message: `The file says that they are not coming, but their registration here stands. ${UNLESS_CORRECTED}`,
};

const DRAFT_KEPT: FieldError = {
  field: "status",
  code: "draft_kept",
  message: `They have a draft here, and it stays a draft. ${UNLESS_CORRECTED}`,
};

export interface ImportOptions extends TableOptions, Running {
  /** The form of every row. Without it, the one in its `form` column, or else the hackers'. */
  form?: string | undefined;
  columns?: Overrides | undefined;
  /** Starts from the mapping of the last import that had much the same headers. */
  remembered: boolean;
  dateOrder?: DateOrder | undefined;
  timeZone?: string | undefined;
  incomplete: Reading["incomplete"];
}

function formsFor({ event }: EventContext, key: string | undefined): Reading["forms"] {
  if (key !== undefined) return [formByKey(event, key)];
  const usual = event.forms.find(({ kind }) => kind === HACKER) ?? event.forms[0];
  return [
    found(usual, formRefusals.form_not_found),
    ...event.forms.filter((form) => form !== usual),
  ];
}

function supersededBy(line: number): FieldError {
  const message = `Line ${line} has the same address, and counts instead as the later or the finished one.`;
  return { field: "email", code: "duplicate", message };
}

/** The good rows, a batch at a time. The last batch may be empty. Bad rows go to `findings`. */
async function* batchesOf(
  ctx: EventContext,
  reading: Reading,
  findings: Findings,
  listed: Set<string> | undefined,
): AsyncGenerator<{ batch: Packed[]; isLast: boolean }> {
  const superseded = supersededLines(ctx, reading);
  let [batch, batchBytes, batches]: [Packed[], number, number] = [[], 0, 0];
  for await (const source of rowsBelow(reading.layout.table, reading.layout.header)) {
    const laterLine = superseded.get(source.line);
    const row = laterLine ? [supersededBy(laterLine)] : readRow(ctx, source, reading);
    if (Array.isArray(row)) {
      findings.fail(source.line, row);
      continue;
    }
    listed?.add(personKey(row.form.kind, row.email));
    const packed = packRow(row);
    const bytes = Buffer.byteLength(packed.json) + 1;
    if (batchBytes + bytes > BYTES_PER_STATEMENT || batch.length === PEOPLE_PER_BATCH) {
      yield { batch, isLast: false };
      [batch, batchBytes, batches] = [[], 0, batches + 1];
    }
    if (batches === MAX_BATCHES) {
      findings.fail(row.line, [NO_ROOM]);
      continue;
    }
    findings.warn(row.line, row.warnings.splice(0));
    batch.push(packed);
    batchBytes += bytes;
  }
  yield { batch, isLast: true };
}

interface Totals {
  created: number;
  updated: number;
  differing: number;
  takenBack: TakenBack;
}

/** A file sets the status only of those whom its own import registers. */
function statusWarningOf({ row, revision }: Outcome): FieldError | undefined {
  if (!revision) return row.statusWarning;
  if (revision.keepsStatus) return STATUS_KEPT;
  if (revision.imported?.replaced === null) return row.statusWarning;
  const { submittedAt, withdrawnAt } = revision.existing;
  const hasApplied = row.submittedAt !== null && row.withdrawnAt === null;
  return hasApplied && submittedAt === null && withdrawnAt === null ? DRAFT_KEPT : undefined;
}

function tally(
  totals: Totals,
  outcomes: readonly Outcome[],
  findings: Findings,
  preview: Preview,
): void {
  for (const outcome of outcomes) {
    const { row, revision, differs } = outcome;
    const statusWarning = statusWarningOf(outcome);
    if (statusWarning) findings.warn(row.line, [statusWarning]);
    if (!revision || revision.imported?.replaced === null) preview.addSample(row);
    if (!revision) continue;
    preview.addRevision(revision);
    if (changesRegistration(revision)) totals.updated++;
    if (differs) totals.differing++;
  }
}

async function storeFile(
  ctx: EventContext,
  reading: Reading,
  { findings, preview, ...options }: Running & { run: Run; findings: Findings; preview: Preview },
): Promise<Totals> {
  const { run, dryRun } = options;
  const totals = { created: 0, updated: 0, differing: 0, takenBack: nothingTakenBack() };
  const holdStep = [run.holdStep, formsUnchangedStep(ctx.event), holdKeyStep(ctx)];
  // Seats go last, when a correction has freed those that were given by mistake.
  const finishStep = [ctx.event.admission === "open" && admitStep(ctx, run.id), run.finishStep];
  const earlier = run.mayHaveLeftovers ? run.earlier : undefined;
  const spared = earlier && new Set<string>();

  let beginStep: Step = run.beginStep;
  for await (const { batch, isLast } of batchesOf(ctx, reading, findings, spared)) {
    const steps = { firstStep: [beginStep, holdStep], lastStep: isLast && !earlier && finishStep };
    const stored = await untilUnchanged(() =>
      storeBatchUnchecked(ctx, batch, { ...options, ...steps }),
    );
    beginStep = undefined;
    totals.created += stored.created;
    tally(totals, stored.outcomes, findings, preview);
  }
  if (earlier && spared) {
    totals.takenBack = await takeBackUnchecked(ctx, {
      earlier,
      dryRun,
      spared,
      step: holdStep,
      preview,
    });
    if (!dryRun) await ctx.db.batch([holdStep, finishStep]);
  }
  return totals;
}

/**
 * Registers the good rows of a file and reports the rest. Each batch commits its rows with their
 * history and mail, so after an interruption the same file can simply be sent again.
 */
export async function importRegistrations(
  ctx: EventContext,
  bytes: Uint8Array,
  options: ImportOptions,
): Promise<ImportReport> {
  authorize(ctx, all("registrations:import"));
  if (options.existing === "update") authorize(ctx, all("registrations:write"));
  const { dryRun, dateOrder, timeZone, incomplete, columns: overrides = {} } = options;
  const forms = formsFor(ctx, options.form);
  const file = openTable(bytes, options);
  const content = digestOf(bytes);
  const earlier = await loadEarlierUnchecked(ctx, content, options.corrects);
  const choosing = { forms, overrides, earlier: options.remembered ? earlier : [] };
  const layout = await readLayout(file, { ...choosing, dateOrder, now: ctx.now });
  const reading = { forms, isFormFixed: options.form !== undefined, incomplete, timeZone, layout };
  const run = planRun(ctx, { content, reading, earlier }, options);

  const [findings, preview] = [new Findings(layout.columns), new Preview(ctx)];
  const totals = await storeFile(ctx, reading, { ...options, run, findings, preview });
  const { created, updated } = totals;
  const { errors, warnings, failed } = findings;
  const { rows, columns } = layout.survey;
  const examples = columns.map(({ example }) => example);
  return {
    dryRun,
    id: dryRun ? null : run.id,
    ...describeLayout(layout),
    correction: run.earlier ? { of: run.earlier, ...totals.takenBack } : null,
    // The count would let someone who may only import test guesses at people's answers.
    differing: can(ctx, all("registrations:write")) ? totals.differing : 0,
    ...(dryRun && { preview: { examples, people: preview.samples, changes: preview.changes } }),
    counts: { rows, created, updated, unchanged: rows - created - updated - failed, failed },
    errors,
    warnings,
  };
}

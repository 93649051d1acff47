import type { EventContext } from "../../kernel/context.ts";
import { type FieldError, found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { DateOrder } from "../../kernel/tabular/dates.ts";
import { openTable, rowsBelow } from "../../kernel/tabular/read.ts";
import type { TableOptions } from "../../kernel/tabular/table.ts";
import { HACKER } from "../../model/forms/definition.ts";
import { formRefusals } from "../../model/forms/refusals.ts";
import { formByKey } from "../../model/forms/rights.ts";
import type { Overrides } from "./headers.ts";
import { readLayout } from "./layout.ts";
import { Findings, type ImportReport } from "./report.ts";
import { type Reading, readRow } from "./rows.ts";
import { type Packed, packRow, type Storing, storeEntriesUnchecked } from "./store.ts";

/** A parameter may be 2 MB. */
const BYTES_PER_TRIP = 1_800_000;

/** A trip has up to 24 statements, and a request may make 1,000. */
export const MAX_TRIPS = 40;

const NO_ROOM: FieldError = {
  field: "file",
  code: "too_big",
  message: "The rows above were all that one import can take. Send the rest in another file.",
};

export interface ImportOptions extends TableOptions, Storing {
  /** The form of every row. Without it, the one in its `form` column, or else the hackers'. */
  form?: string | undefined;
  columns?: Overrides | undefined;
  dateOrder?: DateOrder | undefined;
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

function repeatOf(line: number): FieldError {
  return { field: "email", code: "duplicate", message: `Line ${line} has the same address.` };
}

/**
 * Registers the good rows of a file and reports the rest. Each trip commits its rows with their
 * history and mail, so after an interruption the same file can simply be sent again.
 */
export async function importRegistrations(
  ctx: EventContext,
  bytes: Uint8Array,
  options: ImportOptions,
): Promise<ImportReport> {
  authorize(ctx, all("registrations:import"));
  if (options.existing === "update") authorize(ctx, all("registrations:write"));
  const { dryRun, dateOrder, incomplete, columns: overrides = {} } = options;
  const forms = formsFor(ctx, options.form);
  const table = openTable(bytes, options);
  const layout = await readLayout(table, { forms, overrides, dateOrder, now: ctx.now });
  const reading = { forms, isFormFixed: options.form !== undefined, incomplete, layout };

  const counts = { rows: 0, created: 0, updated: 0, unchanged: 0, failed: 0 };
  const findings = new Findings(layout.columns);
  const fail = (line: number, causes: readonly FieldError[]): void => {
    counts.failed++;
    findings.fail(line, causes);
  };
  let waiting: Packed[] = [];
  let waitingBytes = 0;
  let trips = 0;
  async function flush(): Promise<void> {
    if (waiting.length === 0) return;
    trips++;
    const { created, updated } = await storeEntriesUnchecked(ctx, waiting, options);
    counts.created += created;
    counts.updated += updated;
    counts.unchanged += waiting.length - created - updated;
    [waiting, waitingBytes] = [[], 0];
  }

  const firstLines = new Map<string, number>();
  for await (const { line, cells } of rowsBelow(table, layout.header)) {
    counts.rows++;
    const entry = readRow(ctx, cells, reading);
    if (Array.isArray(entry)) {
      fail(line, entry);
      continue;
    }
    const person = `${entry.form.kind} ${entry.email}`;
    const firstLine = firstLines.get(person);
    if (firstLine !== undefined) {
      fail(line, [repeatOf(firstLine)]);
      continue;
    }
    firstLines.set(person, line);
    const packed = packRow(ctx, entry);
    const bytes = Buffer.byteLength(packed.json);
    if (waitingBytes + bytes > BYTES_PER_TRIP) await flush();
    if (trips === MAX_TRIPS) {
      fail(line, [NO_ROOM]);
      continue;
    }
    findings.warn(line, entry.warnings);
    waiting.push(packed);
    waitingBytes += bytes;
  }
  await flush();

  const { errors, warnings } = findings;
  const [file, headerLine, mapping] = [table.form, layout.header.line, layout.columns];
  return { dryRun, file, headerLine, mapping, counts, errors, warnings };
}

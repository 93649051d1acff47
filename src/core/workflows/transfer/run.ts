// Which import a file belongs to: a new one, or an earlier one that it corrects.
import { createHash } from "node:crypto";
import { desc, eq, isNull, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyOf, anyRow } from "../../../platform/sql.ts";
import { hasRows, keptImportsSql } from "../../features/transfer/list.ts";
import { importRefusals } from "../../features/transfer/refusals.ts";
import { type Import, imports } from "../../features/transfer/tables.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { isAboutSomeoneElse } from "./other-people.ts";
import { rememberColumns } from "./remembered.ts";
import type { Reading } from "./rows.ts";
import { RIGHTS_TO_TAKE_BACK } from "./undo.ts";

/** How many of the latest imports are searched for a mapping, and for the same file. */
const IMPORTS_SEARCHED = 20;

export interface Running {
  dryRun: boolean;
  /** Whether the answers of someone who is already registered give way to the file's. */
  existing: "keep" | "update";
  notify: boolean;
  /** An import's id, or "none". Without it, the import of the same file if there is one. */
  corrects?: string | undefined;
  name?: string | undefined;
}

export interface Run {
  id: string;
  /** The import that is being corrected, whose id this is. */
  earlier: Import | undefined;
  /** The same file is read the same way and no correction is asked for, so nothing is taken back. */
  isRepeat: boolean;
  /** People whom the file no longer lists may be left over from another reading of it. */
  mayHaveLeftovers: boolean;
  /** Commits with the first batch, and takes the import over from any run that read it otherwise. */
  beginStep: Step;
  /** Commits with each batch. */
  holdStep: Step;
  finishStep: Step;
}

export const digestOf = (content: Uint8Array | string): string =>
  createHash("sha256").update(content).digest("base64url").slice(0, 22);

export type EarlierImport = Import & { hasRows: number };

/** Newest first: the latest imports, those of this file, and the one that the caller names. */
export async function loadEarlierUnchecked(
  ctx: EventContext,
  content: string,
  corrects: string | undefined,
): Promise<EarlierImport[]> {
  const latest = (condition: SQL): SQL => sql`${imports.id} in (select ${imports.id} from ${imports}
    where ${keptImportsSql(ctx)} and ${condition} order by ${imports.ranAt} desc limit ${IMPORTS_SEARCHED})`;
  const isWanted = anyOf(
    latest(sql`true`),
    latest(sql`substr(${imports.file}, 1, ${content.length}) = ${content} and ${hasRows}`),
    eq(imports.id, corrects ?? ""),
  );
  const read = await ctx.db
    .select({ row: imports, hasRows: sql<number>`${hasRows}` })
    .from(imports)
    .where(allOf(keptImportsSql(ctx), isWanted))
    .orderBy(desc(imports.ranAt), desc(imports.id));
  return read.map(({ row, hasRows }) => ({ ...row, hasRows }));
}

/**
 * Sending a file again corrects its import. But one file may also be imported once for each kind of
 * registration, or once for each member of a team, and those add to each other.
 */
function importOfSameFile(
  ctx: EventContext,
  earlier: readonly EarlierImport[],
  file: string,
  { forms, layout: { columns } }: Reading,
): Import | undefined {
  const kindOf = (key: string): string | undefined =>
    ctx.event.forms.find((form) => form.key === key)?.kind;
  const candidates = earlier
    .filter((each) => each.file === file && kindOf(each.form) === forms[0].kind)
    // Those whom an undo had to keep still hold what the import wrote, right or wrong.
    .filter((each) => each.undoneAt === null || each.hasRows)
    .sort((a, b) => b.hasRows - a.hasRows);
  const address = columns.findIndex(({ field }) => field === "email");
  const ofSamePeople = candidates.find(
    ({ remembered }) => remembered.columns[address]?.field === "email",
  );
  return (
    ofSamePeople ?? (isAboutSomeoneElse(columns[address]?.header ?? "") ? undefined : candidates[0])
  );
}

function importToCorrect(
  ctx: EventContext,
  earlier: readonly EarlierImport[],
  corrects: string | undefined,
  ofSameFile: Import | undefined,
): Import | undefined {
  if (corrects === "none") return undefined;
  if (corrects === undefined) {
    return RIGHTS_TO_TAKE_BACK.every((right) => can(ctx, right)) ? ofSameFile : undefined;
  }
  for (const right of RIGHTS_TO_TAKE_BACK) authorize(ctx, right);
  const named = found(
    earlier.find(({ id }) => id === corrects),
    importRefusals.import_not_found,
  );
  if (named.undoneAt !== null) throw importRefusals.import_changed();
  return named;
}

export function planRun(
  ctx: EventContext,
  {
    content,
    reading,
    earlier: all,
  }: { content: string; reading: Reading; earlier: readonly EarlierImport[] },
  { existing, notify, corrects, name }: Running,
): Run {
  const { db, event, now } = ctx;
  const { layout, forms, isFormFixed, timeZone } = reading;
  const file = `${content} ${digestOf(layout.table.form.sheet ?? "")}`;
  const earlier = importToCorrect(ctx, all, corrects, importOfSameFile(ctx, all, file, reading));
  const id = earlier?.id ?? newId(now);
  const { columns, settled, dateOrder, dateOrders, table, survey } = layout;
  const how = [file, table.form, columns, [...dateOrders], forms[0].key, isFormFixed, timeZone];
  const latest = {
    file,
    form: forms[0].key,
    reading: digestOf(JSON.stringify(how)),
    remembered: { columns: rememberColumns(columns, settled), dateOrder },
    ranAt: now,
    finishedAt: null,
    undoneAt: null,
    ...(name && { name }),
  };
  const isIt = allOf(eq(imports.id, id), isNull(imports.undoneAt));
  const isAsRead = allOf(
    eq(imports.id, id),
    sql`${imports.undoneAt} is ${earlier?.undoneAt ?? null}`,
  );
  const isRepeat =
    earlier?.reading === latest.reading && corrects === undefined && earlier.undoneAt === null;
  return {
    id,
    earlier,
    isRepeat,
    mayHaveLeftovers: !isRepeat || earlier.finishedAt === null,
    beginStep: [
      earlier
        ? db.update(imports).set(latest).where(isAsRead)
        : db.insert(imports).values({ ...latest, id, eventId: event.id, createdAt: now }),
      auditStep(ctx, "registrations.imported", {
        target: id,
        details: {
          rows: survey.rows,
          existing,
          notify,
          corrects: earlier !== undefined && !isRepeat,
        },
      }),
    ],
    holdStep: guard(
      anyRow(imports, isIt, eq(imports.reading, latest.reading)),
      importRefusals.import_changed(),
    ),
    finishStep: db.update(imports).set({ finishedAt: now }).where(isIt),
  };
}

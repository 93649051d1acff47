import { desc, eq, gte, isNotNull, lt, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { EXTENSIBLE } from "../../../platform/extensible.ts";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, anyOf, anyRow } from "../../../platform/sql.ts";
import { instant } from "../../../platform/time.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { IMPORTS_KEPT_FOR } from "./keeping.ts";
import { type Import, importedRows, imports } from "./tables.ts";

export const importRefSchema = z.object({
  id: idSchema,
  name: z.string().nullable(),
  createdAt: instant,
});

export const importSchema = z
  .object({
    ...importRefSchema.shape,
    form: z.string(),
    state: z
      .enum(["unfinished", "imported", "partlyUndone", "undone"])
      .meta(EXTENSIBLE)
      .describe("Send an unfinished import's file again, and undo a partly undone one again."),
    created: z.int().describe("How many people it registered, less those deleted since."),
    updated: z.int().describe("How many others hold answers from it."),
    expiresAt: instant.describe("Until when it can be corrected or undone."),
  })
  .meta({ id: "Import" });

/** The event's imports that can still be corrected or undone. */
export const keptImportsSql = ({ event, now }: EventContext): SQL =>
  allOf(eq(imports.eventId, event.id), gte(imports.ranAt, now - IMPORTS_KEPT_FOR));

const isItsRow = eq(importedRows.importId, imports.id);

/** The import in scope has written something that stands. */
export const hasRows: SQL = anyRow(importedRows, isItsRow);

function stateOf({ undoneAt, finishedAt }: Import): z.output<typeof importSchema>["state"] {
  if (undoneAt === null) return finishedAt === null ? "unfinished" : "imported";
  return finishedAt === null ? "partlyUndone" : "undone";
}

/** Newest first. One that changed nobody is left out. */
export async function listImports(
  ctx: EventContext,
  page: PageRequest,
): Promise<Page<z.output<typeof importSchema>>> {
  authorize(ctx, all("registrations:import"));
  const before = readCursor(page, idSchema);
  const countOf = (condition: SQL): SQL<number> =>
    sql`${sql`(select count(*) from ${importedRows}
      cross join ${registrations} on ${registrations.id} = ${importedRows.registrationId}
      where ${isItsRow} and ${registrations.deletedAt} is null and ${condition})`}`;
  const found = await ctx.db
    .select({
      row: imports,
      created: countOf(sql`${importedRows.replaced} is null`),
      updated: countOf(sql`${importedRows.replaced} is not null`),
    })
    .from(imports)
    .where(
      allOf(
        keptImportsSql(ctx),
        anyOf(isNotNull(imports.undoneAt), hasRows),
        before === undefined ? undefined : lt(imports.id, before),
      ),
    )
    .orderBy(desc(imports.id))
    .limit(page.limit + 1);
  const items = found.map(({ row, ...counts }) => ({
    ...row,
    ...counts,
    state: stateOf(row),
    expiresAt: row.ranAt + IMPORTS_KEPT_FOR,
  }));
  return toPage(items, page, ({ id }) => id);
}

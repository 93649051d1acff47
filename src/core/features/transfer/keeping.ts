import { lt, not, sql } from "drizzle-orm";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { DAY } from "../../../platform/time.ts";
import { deleteSome } from "../../kernel/clean-up.ts";
import type { Context } from "../../kernel/context.ts";
import { among, dropStep, type PersonalData } from "../../kernel/personal-data.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { importedRows, imports } from "./tables.ts";

/** How long after it was last sent an import can be corrected or undone. */
export const IMPORTS_KEPT_FOR = 90 * DAY;

export async function forgetOldImports(ctx: Context): Promise<void> {
  const isOld = lt(imports.ranAt, ctx.now - IMPORTS_KEPT_FOR);
  const old = sql`(select ${imports.id} from ${imports} where ${isOld})`;
  await deleteSome(ctx, importedRows, among(importedRows.importId, old));
  const hasRows = anyRow(importedRows, sql`${importedRows.importId} = ${imports.id}`);
  await deleteSome(ctx, imports, allOf(isOld, not(hasRows)));
}

export const importData: PersonalData = {
  erase: (_, { rows, registrationIds, eventIds }) => {
    const atTheirEvents = sql`(select ${imports.id} from ${imports} where ${imports.eventId} in (
      select ${registrations.eventId} from ${registrations} where ${rows}))`;
    const theirs = allOf(
      among(importedRows.importId, atTheirEvents),
      among(importedRows.registrationId, registrationIds),
    );
    return [
      dropStep(importedRows, theirs),
      // An organiser chose the file's name, and may have put anything in it.
      sql`update ${imports} set name = null where ${among(imports.eventId, eventIds)}`,
    ];
  },
  export: {},
  withheld: [
    { table: importedRows, because: "Its answers are copies of those in the person's history." },
  ],
};

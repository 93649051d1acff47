import { eq, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { anyRow, inList } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found, invalidField } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { inEvent, registrationMustStep } from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { registrations } from "../../model/registrations/tables.ts";

export const MAX_NOTES = 50;

export interface NoteChanges {
  add?: readonly string[] | undefined;
  /** Every copy of each goes, before any is added. */
  remove?: readonly string[] | undefined;
}

/** Gives all of the person's notes. The list is changed in SQL, so parallel changes all land. */
export async function changeCheckInNotes(
  ctx: EventContext,
  id: string,
  { add = [], remove = [] }: NoteChanges,
): Promise<string[]> {
  authorize(ctx, all("door:manage"));
  const scope = eq(registrations.id, id);
  const checkInNotes = sql`(select json_group_array(value) from (
    select value from json_each(${registrations.checkInNotes}) as note
      where not ${inList(sql`note.value`, remove)}
    union all select value from json_each(${JSON.stringify(add)})))`;
  const fits = sql`json_array_length(${registrations.checkInNotes}) <= ${MAX_NOTES}`;
  const tooMany = invalidField("add", `A person can have ${MAX_NOTES} notes.`, "too_big");

  const [, [row]] = await ctx.db.batch([
    [
      registrationMustStep(id, inEvent(ctx.event), registrationRefusals.registration_not_found),
      changeRegistrationsStep(ctx, { action: "annotated", scope, set: { checkInNotes } }),
      add.length > 0 && guard(anyRow(registrations, scope, fits), tooMany),
      auditStep(ctx, "check-in-notes.updated", { target: id }),
    ],
    ctx.db.select({ notes: registrations.checkInNotes }).from(registrations).where(scope),
  ]);
  return found(row, registrationRefusals.registration_not_found).notes;
}

/** The steps that put these notes in place of the person's. It checks the right. */
export function replaceCheckInNotesStep(
  ctx: EventContext,
  id: string,
  notes: readonly string[],
): Step {
  authorize(ctx, all("door:manage"));
  if (notes.length > MAX_NOTES) {
    throw invalidField("checkInNotes", `A person can have ${MAX_NOTES} notes.`, "too_big");
  }
  const scope = eq(registrations.id, id);
  return [
    changeRegistrationsStep(ctx, { action: "annotated", scope, set: { checkInNotes: [...notes] } }),
    auditStep(ctx, "check-in-notes.updated", { target: id }),
  ];
}

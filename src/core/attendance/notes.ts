import { eq, sql } from "drizzle-orm";
import { guard, type Step } from "../../platform/batch.ts";
import { anyRow, inList } from "../../platform/sql.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { audit } from "../audit/record.ts";
import type { EventContext } from "../context.ts";
import { found, invalidField } from "../refusals.ts";
import { changeRegistrations } from "../registrations/change.ts";
import { inEvent, registrationMust } from "../registrations/lookup.ts";
import { registrations } from "../registrations/tables.ts";

export const MOST_NOTES = 50;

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
  const fits = sql`json_array_length(${registrations.checkInNotes}) <= ${MOST_NOTES}`;
  const tooMany = invalidField("add", `A person can have ${MOST_NOTES} notes.`, "too_big");

  const [, [row]] = await ctx.db.batch([
    [
      registrationMust(id, inEvent(ctx.event), "registration_not_found"),
      changeRegistrations(ctx, { action: "annotated", scope, set: { checkInNotes } }).steps,
      add.length > 0 && guard(anyRow(registrations, scope, fits), tooMany),
      audit(ctx, "check-in-notes.updated", { target: id }),
    ],
    ctx.db.select({ notes: registrations.checkInNotes }).from(registrations).where(scope),
  ]);
  return found(row, "registration_not_found").notes;
}

/** The steps that put these notes in place of the person's. It checks the right. */
export function replaceCheckInNotes(ctx: EventContext, id: string, notes: readonly string[]): Step {
  authorize(ctx, all("door:manage"));
  if (notes.length > MOST_NOTES) {
    throw invalidField("checkInNotes", `A person can have ${MOST_NOTES} notes.`, "too_big");
  }
  const scope = eq(registrations.id, id);
  return [
    changeRegistrations(ctx, { action: "annotated", scope, set: { checkInNotes: [...notes] } })
      .steps,
    audit(ctx, "check-in-notes.updated", { target: id }),
  ];
}

import { eq } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import { allOf, inList } from "../../platform/sql.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { accountIdAt } from "../accounts/ensure.ts";
import { type Facts, factSteps } from "../admissions/decide.ts";
import { MOST_NOTES } from "../attendance/notes.ts";
import { audit } from "../audit/record.ts";
import type { EventContext } from "../context.ts";
import { type Extras, extrasSteps } from "../discord/manage.ts";
import { formByKey } from "../forms/rights.ts";
import { found, invalidField } from "../refusals.ts";
import { type NewRegistration, planByAddress } from "../registrations/by-address.ts";
import { changeRegistrations } from "../registrations/change.ts";
import { inEvent, type Registrant, selectRegistrants } from "../registrations/lookup.ts";
import { retryingRaces } from "../registrations/retry.ts";
import { planEdit, type StaffEdit } from "../registrations/staff.ts";
import { registrations } from "../registrations/tables.ts";
import { asReviewer } from "../review/eligibility.ts";
import { type Marking, markSteps } from "../review/marks.ts";
import { applicableCategories } from "../review/rubric.ts";

/** Each person takes a dozen statements of one batch. `editInBulk` has no such limit. */
export const MOST_AMENDED = 50;

/** Any mix of the changes that staff can make to one registration. */
export interface Amendment {
  id: string;
  edit?: StaffEdit | undefined;
  facts?: Facts | undefined;
  /** These replace everyone's marks in their categories. */
  marks?: Marking["marks"] | undefined;
  /** These replace the person's notes. */
  checkInNotes?: readonly string[] | undefined;
  discord?: Extras | undefined;
}

export function replaceCheckInNotes(ctx: EventContext, id: string, notes: readonly string[]): Step {
  authorize(ctx, all("door:manage"));
  if (notes.length > MOST_NOTES) {
    throw invalidField("checkInNotes", `A person can have ${MOST_NOTES} notes.`, "too_big");
  }
  const scope = eq(registrations.id, id);
  return [
    changeRegistrations(ctx, { action: "annotated", scope, set: { checkInNotes: [...notes] } })
      .steps,
    audit(ctx, "checkInNotes.changed", { target: id }),
  ];
}

function stepsOf(ctx: EventContext, before: Registrant, amendment: Amendment): Step {
  const { id, edit, facts, marks, checkInNotes, discord } = amendment;
  if (edit) authorize(ctx, all("registrations:write"));
  const categories = applicableCategories(formByKey(ctx.event, before.form), before.answers);
  return [
    edit && planEdit(ctx, before, edit).steps,
    marks && markSteps(asReviewer(ctx), id, categories, { marks, replaceOthers: true }),
    facts && factSteps(ctx, id, facts),
    checkInNotes && replaceCheckInNotes(ctx, id, checkInNotes),
    discord && extrasSteps(ctx, before.accountId, discord, before.accountId),
  ];
}

/** Makes all of the amendments or none. Each part needs the right that it needs alone. */
export async function amendRegistrations(
  ctx: EventContext,
  amendments: readonly Amendment[],
): Promise<void> {
  authorize(ctx, all("registrations:read"));
  if (amendments.length === 0) return;
  if (amendments.length > MOST_AMENDED) {
    throw invalidField("filter", `This change takes at most ${MOST_AMENDED} people at once.`);
  }
  const ids = amendments.map(({ id }) => id);
  await retryingRaces(ctx, async (fresh) => {
    const stored = await selectRegistrants(
      fresh,
      allOf(inList(registrations.id, ids), inEvent(fresh.event)),
    );
    const steps = amendments.map((amendment) => {
      const before = stored.find(({ id }) => id === amendment.id);
      return stepsOf(fresh, found(before, "registration_not_found"), amendment);
    });
    await fresh.db.batch([steps]);
  });
}

/** `registerByAddress`, with notes and Discord extras in the same commit. Gives the registration's id. */
export async function registerWithNotes(
  ctx: EventContext,
  {
    checkInNotes,
    discord,
    ...fields
  }: NewRegistration & Pick<Amendment, "checkInNotes" | "discord">,
): Promise<string> {
  authorize(ctx, all("registrations:write"));
  return retryingRaces(ctx, async (fresh) => {
    const { id, steps } = planByAddress(fresh, fields);
    await fresh.db.batch([
      steps,
      checkInNotes && replaceCheckInNotes(fresh, id, checkInNotes),
      discord && extrasSteps(fresh, accountIdAt(fields.email), discord, id),
      audit(fresh, "registration.created", { target: id }),
    ]);
    return id;
  });
}

import { allOf, inList } from "../../../platform/sql.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import { type NewRegistration, registerByAddress } from "../../features/applying/by-address.ts";
import type { EventContext } from "../../kernel/context.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { inEvent, type Registrant, selectRegistrants } from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { type RegistrationView, viewRegistration } from "../../model/registrations/view.ts";
import {
  type Amendment,
  type Annotations,
  annotateStep,
  planAmendment,
} from "../../workflows/registrations/amend.ts";

/** Each person takes a dozen statements of one batch. `editInBulk` has no such limit. */
export const MAX_AMENDED = 50;

/** `amendRegistration` for several people: all of them, or none. */
export async function amendRegistrations(
  ctx: EventContext,
  ids: readonly string[],
  amendmentOf: (before: RegistrationView) => Amendment,
): Promise<void> {
  authorize(ctx, all("registrations:write"));
  if (ids.length === 0) return;
  if (ids.length > MAX_AMENDED) {
    throw invalidField("filter", `This change takes at most ${MAX_AMENDED} people at once.`);
  }
  await retryingRaces(ctx, async (fresh) => {
    const chosen = allOf(inList(registrations.id, ids), inEvent(fresh.event));
    const stored = await selectRegistrants(fresh, chosen);
    if (stored.length < new Set(ids).size) throw registrationRefusals.registration_not_found();
    const steps = stored.map(
      (before) => planAmendment(fresh, before, amendmentOf(viewRegistration(fresh, before))).steps,
    );
    await fresh.db.batch([steps]);
  });
}

/** `registerByAddress`, with the annotations in the same commit. */
export function registerAnnotated(
  ctx: EventContext,
  fields: NewRegistration & Annotations,
): Promise<Registrant> {
  const email = normaliseEmail(fields.email);
  return registerByAddress(ctx, fields, (id) => annotateStep(ctx, { id, email }, fields));
}

import { isNull, type SQL } from "drizzle-orm";
import { allOf } from "../../platform/sql.ts";
import type { EventContext } from "../context.ts";
import { checkFilter, conditionFor } from "../query/patterns.ts";
import { registrationCatalogue } from "../query/registration-fields.ts";
import { resolveSelection, type Selection } from "../query/selection.ts";
import { readsUnreleased } from "../query/unreleased.ts";
import { Refusal } from "../refusals.ts";
import { registrations } from "../registrations/tables.ts";

/** `selectionSql`, for people who will learn that they were selected. It checks the caller's right. */
export async function audienceSql(ctx: EventContext, selection: Selection): Promise<SQL> {
  const catalogue = registrationCatalogue(ctx);
  const filter = await resolveSelection(ctx, catalogue, selection);
  checkFilter(catalogue, filter);
  // Getting a mail, or being on a list, tells a person what chose them.
  if (readsUnreleased(filter)) throw new Refusal("audience_unreleased");
  return allOf(isNull(registrations.erasedAt), await conditionFor(ctx, catalogue, filter));
}

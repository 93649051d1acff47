import { isNull, type SQL } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { checkFilter, conditionFor } from "../../kernel/filters/patterns.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { searchRefusals } from "../search/refusals.ts";
import { registrationCatalogue } from "../search/registration-fields.ts";
import { resolveSelection, type Selection } from "../search/selection.ts";
import { readsUnreleased } from "../search/unreleased.ts";

/** `selectionSql`, for people who will learn that they were selected. It checks the caller's right. */
export async function audienceSql(ctx: EventContext, selection: Selection): Promise<SQL> {
  const catalogue = registrationCatalogue(ctx);
  const filter = await resolveSelection(ctx, catalogue, selection);
  checkFilter(catalogue, filter);
  // Getting a mail, or being on a list, shows a person that they matched the filter.
  if (readsUnreleased(filter)) throw searchRefusals.audience_unreleased();
  return allOf(isNull(registrations.erasedAt), await conditionFor(ctx, catalogue, filter));
}

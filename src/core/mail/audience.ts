import { isNull, type SQL } from "drizzle-orm";
import { allOf } from "../../platform/sql.ts";
import type { EventContext } from "../context.ts";
import type { Catalogue } from "../query/catalogue.ts";
import type { Filter } from "../query/filter.ts";
import { checkFilter, conditionFor } from "../query/patterns.ts";
import { registrationCatalogue } from "../query/registration-fields.ts";
import { resolveSelection, type Selection } from "../query/selection.ts";
import { Refusal } from "../refusals.ts";
import { registrations } from "../registrations/tables.ts";

const UNRELEASED_FIELDS = ["decision", "holdsSeat"];

/** Getting a mail, or being on a list, tells a person what chose them. */
function refuseUnreleased(catalogue: Catalogue, filter: Filter): void {
  checkFilter(catalogue, filter);
  const released = [...catalogue.fields].filter(([name]) => !UNRELEASED_FIELDS.includes(name));
  try {
    checkFilter({ ...catalogue, fields: new Map(released) }, filter);
  } catch (error) {
    throw error instanceof Refusal ? new Refusal("audience_unreleased") : error;
  }
}

/** `selectionSql`, for people who will learn that they were selected. It checks the caller's right. */
export async function audienceSql(ctx: EventContext, selection: Selection): Promise<SQL> {
  const catalogue = registrationCatalogue(ctx);
  const filter = await resolveSelection(ctx, catalogue, selection);
  refuseUnreleased(catalogue, filter);
  return allOf(isNull(registrations.erasedAt), await conditionFor(ctx, catalogue, filter));
}

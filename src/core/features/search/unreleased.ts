import { not } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { anyRow } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { branchesOf, type Filter } from "../../kernel/filters/filter.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { isUnreleased } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { searchRefusals } from "./refusals.ts";

const UNRELEASED_FIELDS = ["decision", "holdsSeat"];

/** Whether a filter chooses people by what they may not have been told. */
export function readsUnreleased(filter: Filter): boolean {
  const named = "field" in filter ? [filter.field] : "text" in filter ? filter.fields : [];
  return (
    named?.some((name) => UNRELEASED_FIELDS.includes(name)) ||
    branchesOf(filter).some(readsUnreleased)
  );
}

/** For an act whose result applicants or outsiders see: fails the batch if it could show a decision early. */
export function refuseUnreleasedFilterStep({ event }: EventContext, filter: Filter): Step {
  return (
    readsUnreleased(filter) &&
    guard(
      not(anyRow(registrations, inEvent(event), isUnreleased)),
      searchRefusals.audience_unreleased(),
    )
  );
}

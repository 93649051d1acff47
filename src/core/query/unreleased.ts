import { not } from "drizzle-orm";
import { guard, type Step } from "../../platform/batch.ts";
import { anyRow } from "../../platform/sql.ts";
import { isUnreleased } from "../admissions/release.ts";
import type { EventContext } from "../context.ts";
import { Refusal } from "../refusals.ts";
import { inEvent } from "../registrations/lookup.ts";
import { registrations } from "../registrations/tables.ts";
import { branchesOf, type Filter } from "./filter.ts";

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
export function mustNotBetray({ event }: EventContext, filter: Filter): Step {
  return (
    readsUnreleased(filter) &&
    guard(
      not(anyRow(registrations, inEvent(event), isUnreleased)),
      new Refusal("audience_unreleased"),
    )
  );
}

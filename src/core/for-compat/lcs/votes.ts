import { reviewRefusals } from "../../features/review/refusals.ts";
import type { EventContext } from "../../kernel/context.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { Dossier } from "./dossiers.ts";
import type { Revision } from "./revise.ts";

/** Nobody votes on their own application. All that they may keep there is whom they have skipped. */
export function voteRevision(
  ctx: EventContext,
  person: Dossier,
  field: string,
  value: unknown,
): Revision {
  authorize(ctx, all("reviews:write"));
  authorize(ctx, all("reviews:read"));
  const fits = field === "votes" ? Number.isSafeInteger(value ?? 0) : Array.isArray(value ?? []);
  if (!fits) throw invalidField(field, "This is the wrong kind of value.");
  if (!person.isOwn) return { staffExtras: { [field]: value ?? null } };
  if (field === "skipped_users") return { extras: { [field]: value ?? null } };
  throw reviewRefusals.conflict_of_interest();
}

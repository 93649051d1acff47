import {
  type Found,
  searchRegistrants,
  toFound,
} from "../../core/features/search/registrations.ts";
import type { EventContext } from "../../core/kernel/context.ts";
import { every, type Filter } from "../../core/kernel/filters/filter.ts";
import { found } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { widestCapacity } from "../../core/model/registrations/audience.ts";
import { findOwn } from "../../core/model/registrations/lookup.ts";
import { registrationRefusals } from "../../core/model/registrations/refusals.ts";
import { requireReach } from "./route.ts";

export type Reader = "applicant" | "staff" | "sponsor";

export const READS_OTHERS = [all("registrations:read"), all("registrations:read-shared")] as const;

export const readerOfOthers = (ctx: EventContext): Reader =>
  widestCapacity(ctx) === "staff" ? "staff" : "sponsor";

export const ofKind = (value: string): Filter => ({ field: "kind", op: "eq", value });

/** A registration, and the capacity in which the caller reads it. Their own costs no round trip. */
export async function findRecord(
  ctx: EventContext,
  kind: string,
  field: "id" | "email",
  value: string,
): Promise<[Found, Reader]> {
  const own = findOwn(ctx, kind);
  if (own?.[field] === value) return [toFound(ctx, own, "applicant"), "applicant"];
  requireReach(ctx, ...READS_OTHERS);
  const as = readerOfOthers(ctx);
  const filter = every({ field, op: "eq", value }, ofKind(kind));
  const { items } = await searchRegistrants(ctx, { as, filter, limit: 1 });
  return [found(items[0], registrationRefusals.registration_not_found), as];
}

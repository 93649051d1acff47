// Which audience a caller belongs to. A form says which audiences may read each question.

import type { EventContext } from "../../kernel/context.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all, type Grant, self } from "../../kernel/rights/grants.ts";
import type { Audience } from "../forms/definition.ts";
import type { Registrant } from "./lookup.ts";

/** The capacities in which someone reads registrations, widest first, and what each needs. */
export const CAPACITY_NEEDS = {
  staff: all("registrations:read"),
  sponsor: all("registrations:read-shared"),
  door: all("door:scan"),
  applicant: self("registrations:read"),
} as const satisfies Partial<Record<Audience, Grant>>;

export type Capacity = keyof typeof CAPACITY_NEEDS;

export const CAPACITIES = Object.keys(CAPACITY_NEEDS) as [Capacity, ...Capacity[]];

export function widestCapacity(ctx: EventContext): Capacity {
  return CAPACITIES.find((capacity) => can(ctx, CAPACITY_NEEDS[capacity])) ?? "applicant";
}

/** Staff who applied themselves see their own registration as any applicant does. */
export function audienceFor(
  ctx: EventContext,
  { accountId }: Pick<Registrant, "accountId">,
): "applicant" | "staff" {
  const isOwn = ctx.caller.kind === "session" && ctx.caller.account.id === accountId;
  return !isOwn && can(ctx, CAPACITY_NEEDS.staff) ? "staff" : "applicant";
}

/** The audience for someone else's answers, if any. Sponsors read only those who share with them. */
export function audienceForOther(
  ctx: EventContext,
  sharesWithSponsors: boolean,
): "staff" | "sponsor" | undefined {
  if (can(ctx, CAPACITY_NEEDS.staff)) return "staff";
  return sharesWithSponsors && can(ctx, CAPACITY_NEEDS.sponsor) ? "sponsor" : undefined;
}

/** Whether a decision shows before it is released. */
export function seesUnreleased(ctx: EventContext, audience: Audience): boolean {
  return audience === "staff" && can(ctx, all("decisions:read"));
}

// All stored amounts together fit the budget, those of people who are no longer coming included.
// So no retraction, new offer or restored registration can overspend it.

import { not, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { Forecast } from "../../model/events/effects.ts";
import type { EventChanges } from "../../model/events/event.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { hasStatus, isHeld, MAY_COME, ofEvent, ownerHasStatus, totalOf } from "./held.ts";
import { travelRefusals } from "./refusals.ts";
import { travelSettings } from "./settings.ts";
import { reimbursements } from "./tables.ts";

/**
 * Where the amounts come to too much, drops those of people who are not coming, unless `spared`,
 * and then shrinks those that are not held, in proportion.
 */
export function fitToBudgetStep(ctx: EventContext, budget: number, spared: SQL = sql`0`): Step {
  const mayCome = ownerHasStatus(ctx, MAY_COME);
  const isOpen = allOf(not(isHeld(ctx)), mayCome);
  return [
    ctx.db
      .delete(reimbursements)
      .where(allOf(ofEvent(ctx), sql`${totalOf(ctx)} > ${budget}`, not(mayCome), not(spared))),
    sql`update ${reimbursements}
      set amount_cents = amount_cents * cast(pool.available as integer) / pool.due
      from (select max(0, ${budget} - ${totalOf(ctx, not(isOpen))}) as available,
        ${totalOf(ctx, isOpen)} as due limit 1) as pool
      where ${ofEvent(ctx)} and pool.due > pool.available and ${isOpen}`,
  ];
}

/** A new budget must cover the held amounts, and the others shrink to fit it. */
export function applyBudgetStep(ctx: EventContext, changes: EventChanges): Step {
  const budget = travelSettings.setBy(changes).travelBudgetCents;
  if (budget === undefined || budget === null) return undefined;
  return [
    guard(sql`${totalOf(ctx, isHeld(ctx))} <= ${budget}`, travelRefusals.travel_budget_spent()),
    fitToBudgetStep(ctx, budget),
  ];
}

export const forecastBudget: Forecast = (ctx, after) => {
  const budget = travelSettings.of(after).travelBudgetCents;
  if (budget === null || budget === travelSettings.of(ctx.event).travelBudgetCents) return [];
  const isOpen = allOf(ofEvent(ctx), sql`${reimbursements.amountCents} > 0`, not(isHeld(ctx)));
  const shrinks = sql`${totalOf(ctx, ownerHasStatus(ctx, MAY_COME))} > ${budget} and ${registrations.id} in (
    select ${reimbursements.registrationId} from ${reimbursements} where ${isOpen})`;
  return [
    {
      code: "travel_amounts_shrink",
      message: "Travel amounts that have not been promised shrink to fit the budget.",
      on: ["people", allOf(hasStatus(ctx, MAY_COME), shrinks)],
    },
  ];
};

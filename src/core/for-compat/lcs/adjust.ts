import type { Step } from "../../../platform/batch.ts";
import { grantRoleStep, revokeRoleStep } from "../../features/access/bindings.ts";
import { findAccountUnchecked } from "../../features/accounts/directory.ts";
import type { Account } from "../../features/accounts/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found, Refusal } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import type { Dossier } from "./dossiers.ts";
import { type Recount, recountStep } from "./recount.ts";

/** A role to give or take away, or a count of scans to change. */
export type Adjustment = { role: string; isHeld: boolean } | Recount;

/**
 * Commits the adjustments that are allowed, and gives why each of the others is not. They share one
 * round trip, and only a batch that the database refuses is halved.
 */
export async function adjustPerson<Part extends Adjustment>(
  ctx: EventContext,
  { accountId, registration }: Dossier,
  parts: readonly Part[],
): Promise<Map<Part, Refusal>> {
  let account: Promise<Account> | undefined;
  async function adjustStep(part: Adjustment): Promise<Step> {
    if ("checkpoint" in part)
      return recountStep(ctx, found(registration, registrationRefusals.not_registered).id, part);
    if (!part.isHeld) return revokeRoleStep(ctx, { accountId, role: part.role });
    authorize(ctx, all("roles:grant"));
    account ??= findAccountUnchecked(ctx, { id: accountId });
    return grantRoleStep(ctx, await account, part.role);
  }

  const refused = new Map<Part, Refusal>();
  const planned = new Map<Part, Step>();
  for (const part of parts) {
    try {
      planned.set(part, await adjustStep(part));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refused.set(part, error);
    }
  }

  async function commit(group: readonly Part[]): Promise<void> {
    const [first] = group;
    if (!first) return;
    try {
      await ctx.db.batch([group.map((part) => planned.get(part))]);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const half = group.length >> 1;
      if (half === 0) refused.set(first, error);
      else for (const some of [group.slice(0, half), group.slice(half)]) await commit(some);
    }
  }
  await commit([...planned.keys()]);
  return refused;
}

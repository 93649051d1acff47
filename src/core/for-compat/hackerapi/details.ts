import type { Step } from "../../../platform/batch.ts";
import { changeEmailStep } from "../../features/accounts/addresses.ts";
import type { AccountChanges } from "../../features/accounts/fields.ts";
import { readdressAccountStep, updateAccountStep } from "../../features/accounts/manage.ts";
import { planOwn } from "../../features/applying/apply.ts";
import type { EventContext } from "../../kernel/context.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { loadRegistrantUnchecked } from "../../model/registrations/lookup.ts";
import { planEdit } from "../../model/registrations/staff.ts";
import type { Card } from "./cards.ts";

export const HACKER_FORM = "hackerapi";

export interface DetailChanges {
  profile: NonNullable<AccountChanges["profile"]>;
  /** One's own takes effect once it is proven, and needs the password or a recent sign-in. */
  email?: string | undefined;
  currentPassword?: string | undefined;
}

/** Changes a person's address, profile and application together, or none of them. */
export async function changeDetails(
  ctx: EventContext,
  { id, application, ...card }: Card,
  { profile, email = card.email, currentPassword }: DetailChanges,
): Promise<void> {
  const isOwn = ctx.caller.kind === "session" && ctx.caller.account.id === id;
  const options = { orRecentSignIn: true, refuseTaken: true };
  const account = [
    updateAccountStep(ctx, id, { profile }),
    email !== card.email &&
      (isOwn
        ? await changeEmailStep(ctx, { email, currentPassword }, options)
        : readdressAccountStep(ctx, id, email)),
  ];
  async function updateApplicationStep(fresh: EventContext): Promise<Step> {
    // The application follows the profile, since the door and the caterer read it.
    if (application?.form !== HACKER_FORM) return undefined;
    if (isOwn) return planOwn(fresh, { answers: profile }).steps;
    return (
      can(fresh, all("registrations:write")) &&
      planEdit(fresh, await loadRegistrantUnchecked(fresh, application.id), { answers: profile })
        .steps
    );
  }
  await retryingRaces(ctx, async (fresh) =>
    fresh.db.batch([await updateApplicationStep(fresh), account]),
  );
}

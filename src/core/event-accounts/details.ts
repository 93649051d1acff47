import type { Step } from "../../platform/batch.ts";
import { can } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { planEmailChange } from "../accounts/addresses.ts";
import type { AccountChanges } from "../accounts/fields.ts";
import { accountUpdate, readdressing } from "../accounts/manage.ts";
import type { EventContext } from "../context.ts";
import { planOwn } from "../registrations/apply.ts";
import { loadRegistrant } from "../registrations/lookup.ts";
import { retryingRaces } from "../registrations/retry.ts";
import { planEdit } from "../registrations/staff.ts";
import type { Card } from "./cards.ts";

export interface DetailChanges {
  profile: NonNullable<AccountChanges["profile"]>;
  /** One's own takes effect once it is proven, and needs the password or a recent sign-in. */
  email?: string | undefined;
  currentPassword?: string | undefined;
  /** An application on this form follows the profile, since the door and the caterer read it. */
  followingForm: string;
}

/** Changes a person's address, profile and application together, or none of them. */
export async function changeDetails(
  ctx: EventContext,
  { id, application, ...card }: Card,
  { profile, email = card.email, currentPassword, followingForm }: DetailChanges,
): Promise<void> {
  const isOwn = ctx.caller.kind === "session" && ctx.caller.account.id === id;
  const manner = { orRecentSignIn: true, refuseTaken: true };
  const account = [
    accountUpdate(ctx, id, { profile }),
    email !== card.email &&
      (isOwn
        ? await planEmailChange(ctx, { email, currentPassword }, manner)
        : readdressing(ctx, id, email)),
  ];
  async function following(fresh: EventContext): Promise<Step> {
    if (application?.form !== followingForm) return undefined;
    if (isOwn) return planOwn(fresh, { answers: profile }).steps;
    return (
      can(fresh, all("registrations:write")) &&
      planEdit(fresh, await loadRegistrant(fresh, application.id), { answers: profile }).steps
    );
  }
  await retryingRaces(ctx, async (fresh) => fresh.db.batch([await following(fresh), account]));
}

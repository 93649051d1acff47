// Requests of two halves, which commit together or not at all.

import { eq } from "drizzle-orm";
import { changeEmailStep } from "../../features/accounts/addresses.ts";
import { updateAccountStep } from "../../features/accounts/manage.ts";
import { accountRefusals } from "../../features/accounts/refusals.ts";
import { type Account, accounts } from "../../features/accounts/tables.ts";
import {
  publishLeaderboardStep,
  unpublishLeaderboardStep,
} from "../../features/leaderboard/publish.ts";
import type { Context, EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { requireSession } from "../../kernel/rights/authorize.ts";
import type { Event } from "../../model/events/event.ts";
import type { EventFields } from "../../workflows/events/fields.ts";
import { updateEventStep } from "../../workflows/events/manage.ts";

export interface MatchChanges {
  changes: Partial<Omit<EventFields, "settings">>;
  /** Publishes the leaderboard, or takes it down. */
  leaderboard?: boolean | undefined;
}

export async function changeMatch(
  ctx: EventContext,
  { changes, leaderboard }: MatchChanges,
): Promise<Event> {
  const update = updateEventStep(ctx, changes);
  // The new dates and team sizes decide who is on the leaderboard.
  const changed = { ...ctx, event: { ...ctx.event, ...changes } };
  await ctx.db.batch([
    update,
    leaderboard === true && (await publishLeaderboardStep(changed)),
    leaderboard === false && unpublishLeaderboardStep(changed),
  ]);
  return changed.event;
}

interface ProfileChanges {
  displayName: string | null | undefined;
  /** A new one takes effect once it is proven, and needs the password or a recent sign-in. */
  email: string;
  currentPassword: string | undefined;
}

export async function changeOwnProfile(
  ctx: Context,
  { displayName, email, currentPassword }: ProfileChanges,
): Promise<Account> {
  const { account } = requireSession(ctx);
  const rename =
    displayName !== undefined && updateAccountStep(ctx, account.id, { profile: { displayName } });
  const readdress =
    email !== account.email &&
    (await changeEmailStep(ctx, { email, currentPassword }, { orRecentSignIn: true }));
  if (!rename && !readdress) return account;
  const [, [changed]] = await ctx.db.batch([
    [readdress, rename],
    ctx.db.select().from(accounts).where(eq(accounts.id, account.id)),
  ]);
  return found(changed, accountRefusals.account_not_found);
}

import { eq } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf, inList } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import type { EventChangeCheck } from "../../kernel/manifest.ts";
import { authorizeDeployment } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { EventChanges } from "../../model/events/event.ts";
import { syncLinksStep } from "../../model/notify/discord.ts";
import type { Listener } from "../../model/registrations/listeners.ts";
import { discordSettings } from "./settings.ts";
import { discordLinks } from "./tables.ts";

export const syncChangedMembers: Listener = async (ctx, event, changes) => {
  const accountIds = changes.flatMap(({ accountId }) => accountId ?? []);
  const theirs = allOf(
    inList(discordLinks.accountId, accountIds),
    eq(discordLinks.eventId, event.id),
  );
  await ctx.db.batch([syncLinksStep(ctx, theirs)]);
  return new Map();
};

/** The bot is the whole deployment's, and reaches other events' servers too. */
export const authorizeServerChange: EventChangeCheck = (ctx, event, changes) => {
  const { discordGuildId } = discordSettings.setBy(changes);
  if (discordGuildId && discordGuildId !== (event && discordSettings.of(event).discordGuildId)) {
    authorizeDeployment(ctx, all("integrations:manage"));
  }
};

export function resyncServerStep(ctx: EventContext, changes: EventChanges): Step {
  const { discordGuildId, discordRoles } = discordSettings.setBy(changes);
  if (discordGuildId === undefined && discordRoles === undefined) return undefined;
  return syncLinksStep(ctx, eq(discordLinks.eventId, ctx.event.id), { bulk: true });
}

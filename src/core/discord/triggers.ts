import { eq, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import type { Runtime } from "../../platform/runtime.ts";
import { allOf, inList } from "../../platform/sql.ts";
import type { EventSettings } from "../events/settings.ts";
import { enqueue } from "../outbox/enqueue.ts";
import type { Listener } from "../registrations/listeners.ts";
import { discordLinks } from "./tables.ts";

interface Urgency {
  /** Sends everything, and not only what has changed. */
  force?: boolean;
  bulk?: boolean;
}

/** The step that has each matching link brought up to date. */
export function syncLinks(runtime: Runtime, which: SQL, { force, bulk }: Urgency = {}): Step {
  const payload = sql`json_set(${JSON.stringify({ force })}, '$.linkId', ${discordLinks.id})`;
  return enqueue(
    runtime,
    { kind: "discord.sync", eventId: discordLinks.eventId, payload, bulk },
    sql`from ${discordLinks} where ${which}`,
  );
}

/** Goes with any write that may change which roles an account holds. */
export function syncDiscordOf(runtime: Runtime, accountId: string | SQL): Step {
  return syncLinks(runtime, eq(discordLinks.accountId, accountId));
}

/** Parts the links from their people. The sync then takes their roles back and deletes them. */
export function releaseLinks(runtime: Runtime, which: SQL): Step {
  return [
    syncLinks(runtime, which),
    runtime.db.update(discordLinks).set({ accountId: null, username: null }).where(which),
  ];
}

export function afterDiscordSettings(
  ctx: Runtime & { event: { id: string } },
  changes: Partial<EventSettings> = {},
): Step {
  if (changes.discordGuildId === undefined && changes.discordRoles === undefined) return undefined;
  return syncLinks(ctx, eq(discordLinks.eventId, ctx.event.id), { bulk: true });
}

export const syncChangedMembers: Listener = async (ctx, event, changes) => {
  const accountIds = changes.flatMap(({ accountId }) => accountId ?? []);
  const theirs = allOf(
    inList(discordLinks.accountId, accountIds),
    eq(discordLinks.eventId, event.id),
  );
  await ctx.db.batch([syncLinks(ctx, theirs)]);
  return new Map();
};

import { type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { discordLinks } from "../../features/discord/tables.ts";
import { enqueueStep } from "../../kernel/outbox/enqueue.ts";
import type { JobKind } from "../../kernel/outbox/kinds.ts";

export interface DiscordSyncOrder {
  linkId: string;
  force?: boolean;
}

export const DISCORD_JOB: JobKind<DiscordSyncOrder> = "discord.sync";

interface SyncOptions {
  /** Sends everything, and not only what has changed. */
  force?: boolean;
  bulk?: boolean;
}

/** The step that has each matching link brought up to date. */
export function syncLinksStep(
  runtime: Runtime,
  which: SQL,
  { force, bulk }: SyncOptions = {},
): Step {
  const payload = sql`json_set(${JSON.stringify({ force })}, '$.linkId', ${discordLinks.id})`;
  return enqueueStep(
    runtime,
    { kind: DISCORD_JOB, eventId: discordLinks.eventId, payload, bulk },
    sql`from ${discordLinks} where ${which}`,
  );
}

/** Unlinks Discord accounts. The sync then takes their server roles back and deletes the links. */
export function releaseLinksStep(runtime: Runtime, which: SQL): Step {
  return [
    syncLinksStep(runtime, which),
    runtime.db.update(discordLinks).set({ accountId: null, username: null }).where(which),
  ];
}

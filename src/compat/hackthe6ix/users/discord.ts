import { extrasSchema } from "../../../core/features/discord/manage.ts";
import type { Person } from "../../../core/for-compat/hackthe6ix/people.ts";
import type { Amendment } from "../../../core/workflows/registrations/amend.ts";
import { orEmpty } from "../casts.ts";
import type { Changes, Properties } from "../documents.ts";

const { extraRoles, suffix } = extrasSchema.shape;

function syncStatus({ discord }: Person): string | undefined {
  if (!discord?.link?.syncedAt) return undefined;
  return discord.link.syncError === null ? "SUCCESS" : "SOFTFAIL";
}

/** The link itself is made by `verifyDiscord` or by OAuth, and its tokens are never read. */
export const DISCORD_PROPERTIES: Properties<Person> = {
  discord: { read: ({ discord }) => discord && {} },
  "discord.discordID": { read: ({ discord }) => discord?.link?.discordId, stored: "discord.id" },
  "discord.username": {
    read: ({ discord }) => discord?.link?.username,
    stored: "discord.username",
  },
  "discord.verifyTime": {
    read: ({ discord }) => discord?.link?.linkedAt,
    stored: "discord.linkedAt",
  },
  "discord.lastSyncTime": { read: ({ discord }) => discord?.link?.syncedAt },
  "discord.lastSyncStatus": { read: syncStatus },
  "discord.additionalRoles": {
    read: ({ discord }) => discord?.extraRoles,
    write: orEmpty(extraRoles.unwrap(), []),
    stored: "discord.extraRoles",
  },
  "discord.suffix": {
    read: ({ discord }) => discord?.suffix,
    write: suffix,
    stored: "discord.suffix",
  },
};

export function discordExtrasOf(changes: Changes): Amendment["discord"] {
  const given = {
    extraRoles: changes["discord.additionalRoles"],
    suffix: changes["discord.suffix"],
  };
  const named = Object.entries(given).filter(([, value]) => value !== undefined);
  return named.length > 0 ? Object.fromEntries(named) : undefined;
}

import { type SQL, sql } from "drizzle-orm";
import { discordExtras, discordLinks } from "../../features/discord/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Field, plainText } from "../../kernel/filters/catalogue.ts";

/** What can be searched of the Discord link of the account in `accountId`. */
export function discordFields(
  { event }: EventContext,
  accountId: Field["value"],
): Record<string, Field> {
  const from = (table: typeof discordLinks | typeof discordExtras, value: Field["value"]): SQL =>
    sql`(select ${value} from ${table}
      where ${table.accountId} = ${accountId} and ${table.eventId} = ${event.id})`.inlineParams();
  return {
    "discord.id": plainText(from(discordLinks, discordLinks.discordId)),
    "discord.username": plainText(from(discordLinks, discordLinks.username)),
    "discord.linkedAt": { type: "instant", value: from(discordLinks, discordLinks.linkedAt) },
    "discord.suffix": plainText(from(discordExtras, discordExtras.suffix)),
    "discord.extraRoles": {
      type: "list",
      isJson: true,
      value: from(discordExtras, discordExtras.extraRoles),
    },
  };
}

import { eq, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { discordLinks } from "../../features/discord/tables.ts";
import { mailingLists } from "../../features/mailing-lists/tables.ts";
import { registrations } from "../registrations/tables.ts";
import { syncLinksStep } from "./discord.ts";
import { queueForListsStep } from "./mailing-lists.ts";

/**
 * Goes with any change to an account's address, ban or roles, so that Discord and the mailing lists
 * follow it. Put it before a write that takes a registration away from the account.
 */
export function accountChangedStep(runtime: Runtime, accountId: string | SQL): Step {
  const theirEvents = sql`select ${registrations.eventId} from ${registrations}
    where ${eq(registrations.accountId, accountId)}`;
  return [
    syncLinksStep(runtime, eq(discordLinks.accountId, accountId)),
    queueForListsStep(runtime, sql`${mailingLists.eventId} in (${theirEvents})`, { accountId }),
  ];
}

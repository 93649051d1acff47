import { eq, isNull } from "drizzle-orm";
import { allOf } from "../../platform/sql.ts";
import { can, type Standing } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { boundRoles, rolesOfPerson } from "../access/held-roles.ts";
import { accounts } from "../accounts/tables.ts";
import type { EventContext } from "../context.ts";
import type { Webhook } from "./tables.ts";
import { TOPICS, type Topic } from "./topics.ts";

export function mayRead(standing: Standing, topic: Topic): boolean {
  return TOPICS[topic].some((grant) => can(standing, grant));
}

/** Whether its keeper could still make this webhook today. One round trip. */
export async function isKept({ db, event }: EventContext, webhook: Webhook): Promise<boolean> {
  if (webhook.keeperId === null) return false;
  const [keeper] = await db
    .select({ account: accounts, bound: boundRoles })
    .from(accounts)
    .where(allOf(eq(accounts.id, webhook.keeperId), isNull(accounts.bannedAt)));
  if (!keeper) return false;
  const roles = rolesOfPerson(keeper.bound);
  const caller = { kind: "session", account: keeper.account, sessionId: "", roles } as const;
  const standing = { caller, event };
  return (
    can(standing, all("integrations:manage")) &&
    webhook.topics.every((topic) => mayRead(standing, topic))
  );
}

import { eq, isNull } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Actor, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { boundRoles, rolesOfPerson } from "../../model/identify/held-roles.ts";
import { accounts } from "../accounts/tables.ts";
import type { Webhook } from "./tables.ts";
import { TOPICS, type Topic } from "./topics.ts";

export function mayRead(standing: Actor, topic: Topic): boolean {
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

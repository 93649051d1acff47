import { eq, isNull } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Actor, can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { boundRoles, rolesOfPerson } from "../../model/identify/held-roles.ts";
import { accounts } from "../accounts/tables.ts";
import type { Webhook } from "./tables.ts";
import { TOPICS, type Topic } from "./topics.ts";

export function mayRead(actor: Actor, topic: Topic): boolean {
  return TOPICS[topic].some((grant) => can(actor, grant));
}

/** Whether the person who last changed this webhook still has the rights for it. One round trip. */
export async function isKept({ db, event }: EventContext, webhook: Webhook): Promise<boolean> {
  if (webhook.keeperId === null) return false;
  const [keeper] = await db
    .select({ account: accounts, bound: boundRoles })
    .from(accounts)
    .where(allOf(eq(accounts.id, webhook.keeperId), isNull(accounts.bannedAt)));
  if (!keeper) return false;
  const roles = rolesOfPerson(keeper.bound);
  const caller = { kind: "session", account: keeper.account, sessionId: "", roles } as const;
  const actor = { caller, event };
  return (
    can(actor, all("integrations:manage")) && webhook.topics.every((topic) => mayRead(actor, topic))
  );
}

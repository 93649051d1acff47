import { eq } from "drizzle-orm";
import { inList } from "../../platform/sql.ts";
import { MINUTE } from "../../platform/time.ts";
import { atEvent, type EventContext } from "../context.ts";
import { loadEvents } from "../events/lookup.ts";
import type { Job } from "../outbox/kinds.ts";
import type { JobHandler } from "../outbox/run.ts";
import type { Listener } from "../registrations/listeners.ts";
import { LARGE_EVENT } from "./queue.ts";
import { reconcile, reconcileLater } from "./reconcile.ts";
import { hasStore } from "./stores.ts";
import { syncPeople } from "./sync-people.ts";
import { type MailingList, mailingLists } from "./tables.ts";

/** Shared among a claim's reconciliations. It is well within an invocation's subrequests. */
const CALLS_PER_CLAIM = 500;

/** Returns the errors by job. */
async function syncPeopleOf(
  ctx: EventContext,
  list: MailingList,
  claimed: readonly Pick<Job, "id" | "accountId">[],
  force: boolean,
): Promise<[string, unknown][]> {
  const accountIds = [...new Set(claimed.flatMap(({ accountId }) => accountId ?? []))];
  if (accountIds.length === 0) return [];
  const failures = await syncPeople(ctx, list, accountIds, force).catch(
    (error: unknown) => new Map(accountIds.map((id) => [id, error])),
  );
  return claimed.flatMap(({ id, accountId }): [string, unknown][] =>
    accountId && failures.has(accountId) ? [[id, failures.get(accountId)]] : [],
  );
}

export const syncChangedPeople: Listener = async (ctx, event, changes) => {
  const lists = await ctx.db.select().from(mailingLists).where(eq(mailingLists.eventId, event.id));
  const failures: [string, unknown][] = [];
  for (const list of lists.filter((each) => hasStore(ctx, each))) {
    failures.push(...(await syncPeopleOf(atEvent(ctx, event), list, changes, false)));
  }
  return new Map(failures);
};

export const syncMailingLists: JobHandler<"mailing-list.sync"> = async (ctx, claimed) => {
  const listIds = claimed.map(({ payload }) => payload.listId);
  const lists = await ctx.db.select().from(mailingLists).where(inList(mailingLists.id, listIds));
  const events = await loadEvents(
    ctx,
    [...new Set(lists.map(({ eventId }) => eventId))].map((id) => ({ id })),
  );
  const mostCalls = Math.ceil(CALLS_PER_CLAIM / lists.length);
  const failures: [string, unknown][] = [];
  let compared = 0;
  for (const list of lists) {
    const event = events.find(({ id }) => id === list.eventId);
    if (!event || !hasStore(ctx, list)) continue;
    const orders = claimed.filter(({ payload }) => payload.listId === list.id);
    const whole = orders.filter(({ accountId }) => accountId === null);
    const isForced = (some: typeof orders): boolean => some.some(({ payload }) => payload.force);
    failures.push(...(await syncPeopleOf(atEvent(ctx, event), list, orders, isForced(orders))));
    if (whole.length === 0) continue;
    const force = isForced(whole);
    try {
      // Behind a backlog, lists that were to take turns come due together.
      if (compared > LARGE_EVENT) await ctx.db.batch([reconcileLater(ctx, list, force, MINUTE)]);
      else compared += (await reconcile(atEvent(ctx, event), list, { force, mostCalls })).members;
    } catch (error) {
      for (const { id } of whole) failures.push([id, error]);
    }
  }
  return new Map(failures);
};

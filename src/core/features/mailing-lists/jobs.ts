import { eq, sql } from "drizzle-orm";
import type { Runtime } from "../../../platform/runtime.ts";
import { anyRow, inList } from "../../../platform/sql.ts";
import { HOUR, MINUTE } from "../../../platform/time.ts";
import { atEvent, type EventContext } from "../../kernel/context.ts";
import type { Job } from "../../kernel/outbox/kinds.ts";
import type { JobHandler } from "../../kernel/outbox/workers.ts";
import { loadEvents } from "../../model/events/lookup.ts";
import { events } from "../../model/events/tables.ts";
import {
  LARGE_EVENT,
  type ListSyncOrder,
  queueForListsStep,
} from "../../model/notify/mailing-lists.ts";
import type { Listener } from "../../model/registrations/listeners.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { reconcile, reconcileLaterStep } from "./reconcile.ts";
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

export const syncMailingLists: JobHandler<ListSyncOrder> = async (ctx, claimed) => {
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
      // After a backlog, syncs that were spaced apart are all due at once.
      if (compared > LARGE_EVENT)
        await ctx.db.batch([reconcileLaterStep(ctx, list, force, MINUTE)]);
      else compared += (await reconcile(atEvent(ctx, event), list, { force, mostCalls })).members;
    } catch (error) {
      for (const { id } of whole) failures.push([id, error]);
    }
  }
  return new Map(failures);
};

/** Catches what no change announces: an offer that ran out, a moved deadline, an edited filter. */
export async function reconcileMailingLists(runtime: Runtime): Promise<void> {
  const isLive = anyRow(
    events,
    eq(events.id, mailingLists.eventId),
    sql`${events.deletedAt} is null`,
  );
  const onceKey = sql`(${`reconcile:${Math.floor(runtime.now / HOUR)}:`} || ${mailingLists.id})`;
  // A large event's lists take turns, because one invocation could not compare them all.
  const isLarge = sql`exists (select 1 from ${registrations}
    where ${registrations.eventId} = ${mailingLists.eventId} limit 1 offset ${LARGE_EVENT})`;
  const turn = sql`(row_number() over (partition by ${mailingLists.eventId}) - 1)`;
  const dueAt = sql`${runtime.now} + ${isLarge} * ${turn} * ${2 * MINUTE}`;
  await runtime.db.batch([queueForListsStep(runtime, isLive, { onceKey, dueAt })]);
}

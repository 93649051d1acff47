import { eq, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import type { Runtime } from "../../platform/runtime.ts";
import { allOf, anyRow } from "../../platform/sql.ts";
import { HOUR, MINUTE } from "../../platform/time.ts";
import { events } from "../events/tables.ts";
import { enqueue } from "../outbox/enqueue.ts";
import { registrations } from "../registrations/tables.ts";
import { mailingLists } from "./tables.ts";

export const LARGE_EVENT = 10_000;

/** A job with an account syncs that person. One with none reconciles the whole list. */
export interface ListSyncOrder {
  listId: string;
  force?: boolean;
}

/** `hasStore` for the row of `mailing_lists` in scope. */
export function hasStoreSql({ isLocal }: Runtime): SQL {
  return isLocal ? sql`1` : sql`${mailingLists.remoteId} is not null`;
}

function queueForLists(
  runtime: Runtime,
  where: SQL,
  job: { accountId?: string | SQL; onceKey?: SQL; dueAt?: SQL } = {},
): Step {
  const payload = sql`json_object('listId', ${mailingLists.id})`;
  return enqueue(
    runtime,
    { kind: "mailing-list.sync", eventId: mailingLists.eventId, bulk: true, payload, ...job },
    sql`from ${mailingLists} where ${allOf(where, hasStoreSql(runtime))}`,
  );
}

/** The step that syncs a person after a change that is no registration's, such as a new address. */
export function queuePersonSync(runtime: Runtime, accountId: string | SQL): Step {
  const theirEvents = sql`select ${registrations.eventId} from ${registrations}
    where ${eq(registrations.accountId, accountId)}`;
  return queueForLists(runtime, sql`${mailingLists.eventId} in (${theirEvents})`, { accountId });
}

export function queueReconciliation(runtime: Runtime, which: SQL): Step {
  return queueForLists(runtime, which);
}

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
  await runtime.db.batch([queueForLists(runtime, isLive, { onceKey, dueAt })]);
}

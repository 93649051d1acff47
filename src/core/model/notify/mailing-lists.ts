import { type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf } from "../../../platform/sql.ts";
import { mailingLists } from "../../features/mailing-lists/tables.ts";
import { enqueueStep } from "../../kernel/outbox/enqueue.ts";
import type { JobKind } from "../../kernel/outbox/kinds.ts";

export const LARGE_EVENT = 10_000;

/** A job with an account syncs that person. One with none reconciles the whole list. */
export interface ListSyncOrder {
  listId: string;
  force?: boolean;
}

export const LIST_SYNC_JOB: JobKind<ListSyncOrder> = "mailing-list.sync";

/** `hasStore` for the row of `mailing_lists` in scope. */
export function hasStoreSql({ isLocal }: Runtime): SQL {
  return isLocal ? sql`1` : sql`${mailingLists.remoteId} is not null`;
}

export function queueForListsStep(
  runtime: Runtime,
  where: SQL,
  job: { accountId?: string | SQL; onceKey?: SQL; dueAt?: SQL } = {},
): Step {
  const payload = sql`json_object('listId', ${mailingLists.id})`;
  return enqueueStep(
    runtime,
    { kind: LIST_SYNC_JOB, eventId: mailingLists.eventId, bulk: true, payload, ...job },
    sql`from ${mailingLists} where ${allOf(where, hasStoreSql(runtime))}`,
  );
}

export function queueReconciliationStep(runtime: Runtime, which: SQL): Step {
  return queueForListsStep(runtime, which);
}

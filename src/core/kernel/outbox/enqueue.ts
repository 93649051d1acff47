import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { type Step, watched } from "../../../platform/batch.ts";
import { ascendingIds, newIdPerRow } from "../../../platform/ids.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { insertSelect } from "../../../platform/sql.ts";
import type { JobKind } from "./kinds.ts";
import { jobs } from "./tables.ts";

interface NewJob<Payload> {
  kind: JobKind<Payload>;
  payload: NoInfer<Payload> | SQL;
  eventId?: string | SQLWrapper | undefined;
  accountId?: string | SQLWrapper | undefined;
  onceKey?: string | SQL | undefined;
  groupId?: string | SQLWrapper | undefined;
  bulk?: boolean | undefined;
  dueAt?: number | SQL | undefined;
}

/**
 * The step that makes a job, to commit with the change that calls for it. `source`, which is
 * `[from ...] where ...`, makes one job for each of its rows. The queue is woken after the commit.
 */
export function enqueueStep<Payload extends object>(
  { now, wakeJobs }: Runtime,
  job: NewJob<Payload>,
  source: SQL = sql`where true`,
): Step {
  const id = job.bulk ? ascendingIds(now) : newIdPerRow(now);
  const values = { ...job, id, dueAt: job.dueAt ?? now, createdAt: now };
  return watched(insertSelect(jobs, values, sql`${source} on conflict do nothing`), wakeJobs);
}

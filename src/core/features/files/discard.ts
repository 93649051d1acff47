import { type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { enqueueStep } from "../../kernel/outbox/enqueue.ts";
import type { JobKind } from "../../kernel/outbox/kinds.ts";
import type { JobHandler } from "../../kernel/outbox/workers.ts";
import { type FileKind, fileKindSchema } from "../../model/forms/definition.ts";
import { registrations } from "../../model/registrations/tables.ts";

export const DELETE_FILE_JOB: JobKind<{ key: string }> = "file.delete";

/**
 * Has the objects of the matching registrations deleted once the batch has committed. Put it before
 * the step that drops them from their rows: so no row ever points to a missing object.
 */
export function discardFilesStep(
  runtime: Runtime,
  where: SQL,
  kinds: readonly FileKind[] = fileKindSchema.options,
): Step {
  return enqueueStep(
    runtime,
    { kind: DELETE_FILE_JOB, payload: sql`json_object('key', stored.value ->> 'key')` },
    sql`from ${registrations}, json_each(${registrations.files}) as stored
      where ${where} and stored.key in (select value from json_each(${JSON.stringify(kinds)}))`,
  );
}

export const deleteObjects: JobHandler<{ key: string }> = async ({ r2 }, claimed) => {
  await r2.delete(claimed.map(({ payload }) => payload.key));
  return new Map();
};

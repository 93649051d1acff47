import { type SQL, sql } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import type { Runtime } from "../../platform/runtime.ts";
import { type FileKind, fileKindSchema } from "../forms/definition.ts";
import { enqueue } from "../outbox/enqueue.ts";
import type { JobHandler } from "../outbox/run.ts";
import { registrations } from "../registrations/tables.ts";

/**
 * Has the objects of the matching registrations deleted once the batch has committed. Put it before
 * the step that drops them from their rows: so no row ever points to a missing object.
 */
export function discardFiles(
  runtime: Runtime,
  where: SQL,
  kinds: readonly FileKind[] = fileKindSchema.options,
): Step {
  return enqueue(
    runtime,
    { kind: "file.delete", payload: sql`json_object('key', stored.value ->> 'key')` },
    sql`from ${registrations}, json_each(${registrations.files}) as stored
      where ${where} and stored.key in (select value from json_each(${JSON.stringify(kinds)}))`,
  );
}

export const deleteObjects: JobHandler<"file.delete"> = async ({ r2 }, claimed) => {
  await r2.delete(claimed.map(({ payload }) => payload.key));
  return new Map();
};

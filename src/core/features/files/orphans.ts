import { sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { DAY } from "../../../platform/time.ts";
import { events } from "../../model/events/tables.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { namedFiles } from "./tables.ts";

const BOOKMARK = "orphan-sweep";
const OBJECTS_PER_RUN = 1000;
/** Leaves time to undo a restore of the database, which makes orphans of all later uploads. */
const GRACE = 7 * DAY;

const eventIdIn = (key: string): string | undefined =>
  /^(?:events|named)\/([0-9a-f]{24})\//.exec(key)?.[1];

/** Objects of an event that this database does not know may be another database's. */
async function unreferenced({ db }: Runtime, keys: readonly string[]): Promise<string[]> {
  const listed = keys.map((key) => ({ key, eventId: eventIdIn(key) }));
  const [orphans] = await db.batch([
    rows<{ key: string }>(sql`
      with listed as materialized (
        select value ->> 'key' as key, value ->> 'eventId' as event_id
        from json_each(${JSON.stringify(listed)})
        where value ->> 'eventId' in (select id from ${events}))
      select key from listed
      except select stored.value ->> 'key'
        from ${registrations}, json_each(${registrations.files}) as stored
        where ${registrations.eventId} in (select event_id from listed)
      except select key from ${namedFiles}
        where ${namedFiles.eventId} in (select event_id from listed)`),
  ]);
  return orphans.map(({ key }) => key);
}

/**
 * Deletes objects that no row names, such as one whose upload failed between R2 and the commit.
 * Each run takes the next stretch of the bucket, and the last one starts the round again.
 */
export async function sweepOrphans(runtime: Runtime): Promise<void> {
  const { kv, r2, now } = runtime;
  const startAfter = (await kv.get(BOOKMARK)) ?? undefined;
  const { objects, truncated } = await r2.list({ startAfter, limit: OBJECTS_PER_RUN });
  const old = objects.filter(({ uploaded }) => +uploaded < now - GRACE).map(({ key }) => key);
  const orphans = old.length > 0 ? await unreferenced(runtime, old) : [];
  if (orphans.length > 0) await r2.delete(orphans);

  const last = truncated ? objects.at(-1) : undefined;
  if (last) await kv.put(BOOKMARK, last.key);
  else if (startAfter !== undefined) await kv.delete(BOOKMARK);
}

import { eq, getTableColumns, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { selection } from "../../../platform/selection.ts";
import { parsedJson } from "../../../platform/sql.ts";
import type { StoredForm } from "../forms/definition.ts";
import { forms } from "../forms/tables.ts";
import type { Event } from "./event.ts";
import { events, formerSlugs } from "./tables.ts";

export const CURRENT_EVENT = "current";

/** A present or former slug, or `current`, which no slug may be; or an id, perhaps as a subquery. */
export type EventRef = string | { id: string | SQL };

/** The read that finds an event, left unsent so that it can share a round trip. */
interface EventLookup {
  eventId: SQL;
  lookup: Step;
  conclude(found: unknown): Event | undefined;
}

// Forms are large and rarely change, so D1 sends them only when this isolate's copy is old.
const knownForms = new Map<string, { stamp: string; forms: readonly StoredForm[] }>();
const MAX_EVENTS_KNOWN = 50;

const formsJson = sql`(
  select json_group_array(json(definition)) from (
    select json_set(${forms.definition}, '$.version', ${forms.version},
      '$.removed', json(${forms.removed})) as definition from ${forms}
    where ${forms.eventId} = ${events.id} order by ${forms.position}))`;

export const selectEvents = selection(getTableColumns(events));

function matching(ref: EventRef): SQL {
  if (typeof ref !== "string") return eq(events.id, ref.id);
  if (ref === CURRENT_EVENT) return sql`${events.current} = 1`;
  return sql`${events.slug} = coalesce((
    select renamed.slug from ${formerSlugs} as former
    join ${events} as renamed on renamed.id = former.event_id where former.slug = ${ref}), ${ref})`;
}

export function lookUpEvent({ db }: Runtime, ref: EventRef): EventLookup {
  const key =
    typeof ref === "string" ? ref : `#${typeof ref.id === "string" ? ref.id : "by query"}`;
  const known = knownForms.get(key);
  const lookup = selectEvents(db, sql`from ${events} where ${matching(ref)}`, {
    fresh: parsedJson<StoredForm[] | null>(
      sql`case when ${events.formsStamp} is not ${known?.stamp ?? null} then ${formsJson} end`,
    ),
  });
  return {
    eventId: sql`(select ${events.id} from ${events} where ${matching(ref)})`,
    lookup,
    conclude([found]: Awaited<typeof lookup>) {
      if (!found) return undefined;
      const { fresh, ...row } = found;
      if (fresh) {
        if (knownForms.size >= MAX_EVENTS_KNOWN) knownForms.clear();
        knownForms.set(key, { stamp: row.formsStamp, forms: fresh });
      }
      return { ...row, forms: fresh ?? known?.forms ?? [] };
    },
  };
}

/** Finds events with their forms in one round trip, whoever may see them. */
export async function loadEvents(runtime: Runtime, refs: readonly EventRef[]): Promise<Event[]> {
  const lookups = refs.map((ref) => lookUpEvent(runtime, ref));
  const found = await runtime.db.batch(lookups.map(({ lookup }) => lookup));
  return lookups.flatMap(({ conclude }, index) => conclude(found[index]) ?? []);
}

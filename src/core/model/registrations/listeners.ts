import { eq, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { anyRow } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import { enqueueStep } from "../../kernel/outbox/enqueue.ts";
import type { Job, JobKind } from "../../kernel/outbox/kinds.ts";
import type { JobHandler } from "../../kernel/outbox/workers.ts";
import type { Event } from "../events/event.ts";
import { loadEvents } from "../events/lookup.ts";
import { events } from "../events/tables.ts";
import type { RegistrationAction } from "./change.ts";
import { registrations } from "./tables.ts";

export interface RegistrationChanged {
  registrationId: string;
  /** With the id, it names the change's history row. */
  version: number;
  action: RegistrationAction;
  /** The applicant may not know that this change happened. */
  staffOnly: boolean;
}

export const CHANGE_JOB: JobKind<RegistrationChanged> = "registration.changed";

/**
 * Hears one event's changes, and returns the error of each job that failed. One listener's failure
 * repeats the job for all of them, so hearing a change twice must do no harm.
 */
export type Listener = (
  ctx: Context,
  event: Event,
  changes: readonly Job<RegistrationChanged>[],
) => Promise<ReadonlyMap<string, unknown>>;

/** Has the event tell the manifest called `name` of changes, or stop, as `wanted` holds or not. */
export function setListeningStep(
  { db }: Context,
  eventId: string,
  name: string,
  wanted: SQL,
): Step {
  const listeners = sql`(select json_group_array(value) from (
    select value from json_each(${events.listeners}) where value <> ${name}
    union all select ${name} where ${wanted}))`;
  return db.update(events).set({ listeners }).where(eq(events.id, eventId));
}

/** A job for each touched row. A loaded event that has no listener is spared even the statement. */
export function announceChangeStep(
  ctx: Context & { event?: Partial<Event> },
  touched: SQL,
  { action, staffOnly }: Pick<RegistrationChanged, "action" | "staffOnly">,
): Step {
  if (ctx.event?.listeners?.length === 0) return undefined;
  const isHeard = anyRow(
    events,
    eq(events.id, registrations.eventId),
    sql`${events.listeners} <> '[]'`,
  );
  return enqueueStep(
    ctx,
    {
      kind: CHANGE_JOB,
      eventId: registrations.eventId,
      accountId: registrations.accountId,
      bulk: true,
      payload: sql`json_set(${JSON.stringify({ action, staffOnly })},
        '$.registrationId', ${registrations.id}, '$.version', ${registrations.version})`,
    },
    sql`from ${registrations} where ${touched} and ${isHeard}`,
  );
}

export function tellListeners(
  listeners: ReadonlyMap<string, Listener>,
): JobHandler<RegistrationChanged> {
  return async (ctx, claimed) => {
    const failures = new Map<string, unknown>();
    const ids = new Set(claimed.flatMap(({ eventId }) => eventId ?? []));
    for (const event of await loadEvents(
      ctx,
      [...ids].map((id) => ({ id })),
    )) {
      const changes = claimed.filter(({ eventId }) => eventId === event.id);
      for (const name of event.listeners) {
        const failed = await listeners
          .get(name)?.(ctx, event, changes)
          .catch((error: unknown) => new Map(changes.map(({ id }) => [id, error])));
        for (const [id, error] of failed ?? []) failures.set(id, error);
      }
    }
    return failures;
  };
}

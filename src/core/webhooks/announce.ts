// Steps that make a delivery's job for each webhook that follows a change.
import { eq, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import type { Runtime } from "../../platform/runtime.ts";
import { allOf, anyRow } from "../../platform/sql.ts";
import { scans } from "../attendance/tables.ts";
import type { Context, EventContext } from "../context.ts";
import { enqueue } from "../outbox/enqueue.ts";
import { projects } from "../projects/tables.ts";
import { type Listener, setListening } from "../registrations/listeners.ts";
import { webhooks } from "./tables.ts";
import { typeOfChange } from "./topics.ts";

function isActiveAt(eventId: string): SQL {
  return allOf(eq(webhooks.eventId, eventId), sql`${webhooks.enabled}`);
}

/** Put it after any change to an event's webhooks. */
export function listenIfNeeded(ctx: Context, eventId: string): Step {
  return setListening(ctx, eventId, "webhooks", anyRow(webhooks, isActiveAt(eventId)));
}

/** `happenings` is a query for `key`, which is the same for one happening told twice, and `facts`. */
function announce(runtime: Runtime, eventId: string, happenings: SQL): Step {
  const follows = sql`exists (select 1 from json_each(${webhooks.topics}) as topic
    where instr(facts ->> 'type', topic.value || '.') = 1)`;
  return enqueue(
    runtime,
    {
      kind: "webhook.deliver",
      eventId,
      groupId: webhooks.id,
      onceKey: sql`('webhook:' || ${webhooks.id} || ':' || happening.key)`,
      bulk: true,
      payload: sql`json_set(facts, '$.webhookId', ${webhooks.id})`,
    },
    sql`from (${happenings}) as happening cross join ${webhooks}
      where ${isActiveAt(eventId)} and ${follows} and ${webhooks.createdAt} <= facts ->> 'occurredAt'`,
  );
}

/** An event with no webhook is spared even the statement. */
function announceAt(ctx: EventContext, happenings: SQL): Step {
  return ctx.event.listeners.includes("webhooks") && announce(ctx, ctx.event.id, happenings);
}

/** A change that the applicant may not know of goes to no webhook. */
export const announceRegistrationChanges: Listener = async (ctx, event, changes) => {
  const happenings = changes
    .filter(({ payload }) => !payload.staffOnly)
    .map(({ id, createdAt, payload }) => {
      const { registrationId, version } = payload;
      return [id, { type: typeOfChange(payload), occurredAt: createdAt, registrationId, version }];
    });
  const given = sql`select value ->> 0 as key, value ->> 1 as facts
    from json_each(${JSON.stringify(happenings)})`;
  await ctx.db.batch([happenings.length > 0 && announce(ctx, event.id, given)]);
  return new Map();
};

/** `which` is an indexed condition on the event's scans. */
export function announceScans(
  ctx: EventContext,
  what: "recorded" | "moved" | "undone",
  which: SQL,
): Step {
  // A scan is recorded once, but a visit can move and be undone any number of times.
  const occasion = what === "recorded" ? what : ctx.requestId;
  return announceAt(
    ctx,
    sql`select ${scans.id} || ${occasion} as key, json_object('type', ${`scan.${what}`},
      'occurredAt', ${ctx.now}, 'scanId', ${scans.id}, 'registrationId', ${scans.registrationId}) as facts
      from ${scans} where ${which}`,
  );
}

/** However many steps of one request announce a project, it is one message. */
export function announceProjects(ctx: EventContext, which: SQL): Step {
  return announceAt(
    ctx,
    sql`select ${projects.id} || ${ctx.requestId} as key, json_object('type', 'project.updated',
      'occurredAt', ${ctx.now}, 'projectId', ${projects.id}) as facts from ${projects} where ${which}`,
  );
}

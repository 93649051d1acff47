// Steps that make a delivery's job for each webhook that follows a change.

import { eq, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf } from "../../../platform/sql.ts";
import { scans } from "../../features/door/tables.ts";
import { projects } from "../../features/projects/tables.ts";
import { webhooks } from "../../features/webhooks/tables.ts";
import type { WebhookOrder } from "../../features/webhooks/topics.ts";
import type { EventContext } from "../../kernel/context.ts";
import { enqueueStep } from "../../kernel/outbox/enqueue.ts";
import type { JobKind } from "../../kernel/outbox/kinds.ts";

export const WEBHOOK_JOB: JobKind<WebhookOrder> = "webhook.deliver";

export function isActiveAt(eventId: string): SQL {
  return allOf(eq(webhooks.eventId, eventId), sql`${webhooks.enabled}`);
}

/** `happenings` is a query for `facts` and `key`. A key that comes twice makes one delivery. */
export function announceStep(runtime: Runtime, eventId: string, happenings: SQL): Step {
  const follows = sql`exists (select 1 from json_each(${webhooks.topics}) as topic
    where instr(facts ->> 'type', topic.value || '.') = 1)`;
  return enqueueStep(
    runtime,
    {
      kind: WEBHOOK_JOB,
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
function announceAtStep(ctx: EventContext, happenings: SQL): Step {
  return ctx.event.listeners.includes("webhooks") && announceStep(ctx, ctx.event.id, happenings);
}

/** `which` is an indexed condition on the event's scans. */
export function announceScansStep(
  ctx: EventContext,
  what: "recorded" | "moved" | "undone",
  which: SQL,
): Step {
  // A scan is recorded once, but a visit can move and be undone any number of times.
  const occasion = what === "recorded" ? what : ctx.requestId;
  return announceAtStep(
    ctx,
    sql`select ${scans.id} || ${occasion} as key, json_object('type', ${`scan.${what}`},
      'occurredAt', ${ctx.now}, 'scanId', ${scans.id}, 'registrationId', ${scans.registrationId}) as facts
      from ${scans} where ${which}`,
  );
}

/** However many steps of one request announce a project, it is one message. */
export function announceProjectsStep(ctx: EventContext, which: SQL): Step {
  return announceAtStep(
    ctx,
    sql`select ${projects.id} || ${ctx.requestId} as key, json_object('type', 'project.updated',
      'occurredAt', ${ctx.now}, 'projectId', ${projects.id}) as facts from ${projects} where ${which}`,
  );
}

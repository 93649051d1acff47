import { desc, eq, lt, sql } from "drizzle-orm";
import { ServiceError } from "../../../platform/errors.ts";
import { idSchema, newId } from "../../../platform/ids.ts";
import { allOf } from "../../../platform/sql.ts";
import { postWebhook } from "../../../services/webhook.ts";
import type { EventContext } from "../../kernel/context.ts";
import { PermanentFailure } from "../../kernel/outbox/outcomes.ts";
import { jobs } from "../../kernel/outbox/tables.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { throttleStep } from "../../kernel/throttle/throttle.ts";
import { type DeliveryStatus, deliveryStatus } from "../mail/deliveries.ts";
import { theWebhook, webhookMustExistStep } from "./manage.ts";
import { message } from "./messages.ts";
import { receiverOf } from "./receiver.ts";
import { webhookRefusals } from "./refusals.ts";
import { webhooks } from "./tables.ts";

export interface TestResult {
  delivered: boolean;
  status: number | null;
  problem: string | null;
}

/** Sends one message now, even to a webhook that is switched off, and does not retry it. */
export async function testWebhook(ctx: EventContext, id: string): Promise<TestResult> {
  authorize(ctx, all("integrations:manage"));
  const { db, event, now } = ctx;
  const [, [row]] = await db.batch([
    throttleStep(ctx, LIMITS.webhookTestsAtEvent, event.id),
    db.select().from(webhooks).where(theWebhook(ctx, id)),
  ]);
  try {
    const receiver = await receiverOf(ctx, found(row, webhookRefusals.webhook_not_found));
    const test = message(ctx, { type: "webhook.test", occurredAt: now });
    return {
      delivered: true,
      status: await postWebhook(receiver, newId(now), test),
      problem: null,
    };
  } catch (error) {
    if (error instanceof PermanentFailure)
      return { delivered: false, status: null, problem: error.message };
    if (!(error instanceof ServiceError)) throw error;
    return { delivered: false, status: error.failure.status ?? null, problem: error.message };
  }
}

export interface WebhookDelivery {
  id: string;
  type: string;
  status: DeliveryStatus;
  attempts: number;
  lastError: string | null;
  createdAt: number;
  finishedAt: number | null;
}

/** Newest first. */
export async function listWebhookDeliveries(
  ctx: EventContext,
  webhookId: string,
  page: PageRequest,
): Promise<Page<WebhookDelivery>> {
  authorize(ctx, all("integrations:manage"));
  const before = readCursor(page, idSchema);
  const { id, attempts, lastError, createdAt, finishedAt } = jobs;
  const type = sql<string>`${jobs.payload} ->> 'type'`;
  const [, listed] = await ctx.db.batch([
    webhookMustExistStep(theWebhook(ctx, webhookId)),
    ctx.db
      .select({ id, type, status: deliveryStatus, attempts, lastError, createdAt, finishedAt })
      .from(jobs)
      .where(allOf(eq(jobs.groupId, webhookId), before ? lt(id, before) : undefined))
      .orderBy(desc(id))
      .limit(page.limit + 1),
  ]);
  return toPage(listed, page, (delivery) => delivery.id);
}

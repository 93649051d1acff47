import { eq, sql } from "drizzle-orm";
import { ServiceError } from "../../../platform/errors.ts";
import { allOf, inList } from "../../../platform/sql.ts";
import { GONE, postWebhook } from "../../../services/webhook.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import { atEvent, type EventContext } from "../../kernel/context.ts";
import type { Job } from "../../kernel/outbox/kinds.ts";
import { PermanentFailure, Skipped } from "../../kernel/outbox/outcomes.ts";
import { type JobHandler, tryEach } from "../../kernel/outbox/workers.ts";
import { loadEvents } from "../../model/events/lookup.ts";
import { isKept } from "./keeper.ts";
import { listenIfNeededStep } from "./manage.ts";
import { loadMessages } from "./messages.ts";
import { receiverOf } from "./receiver.ts";
import { type Webhook, webhooks } from "./tables.ts";
import type { WebhookOrder } from "./topics.ts";

/** Statuses that are about the receiver, and not about one message. */
const STOPS = [GONE, 429, 502, 503, 504];

function stopsTheRest(error: unknown): error is ServiceError {
  if (!(error instanceof ServiceError)) return false;
  return error.failure.status === undefined || STOPS.includes(error.failure.status);
}

async function switchOff(ctx: EventContext, { id, url, keeperId }: Webhook): Promise<void> {
  const isUnchanged = allOf(eq(webhooks.url, url), sql`${webhooks.keeperId} is ${keeperId}`);
  await ctx.db.batch([
    ctx.db
      .update(webhooks)
      .set({ enabled: false })
      .where(allOf(eq(webhooks.id, id), isUnchanged)),
    listenIfNeededStep(ctx, ctx.event.id),
    auditStep(ctx, "webhook.switched-off", { target: id }),
  ]);
}

/** Once a receiver is down or asks for a rest, its other jobs fail unsent, and hold up nobody. */
async function deliverTo(
  ctx: EventContext,
  webhook: Webhook,
  claimed: readonly Job<WebhookOrder>[],
): Promise<Map<string, unknown>> {
  if (!(await isKept(ctx, webhook))) {
    await switchOff(ctx, webhook);
    throw new PermanentFailure(
      "The webhook was switched off, because its keeper has lost their rights.",
    );
  }
  const receiver = await receiverOf(ctx, webhook);
  const messageOf = await loadMessages(
    ctx,
    claimed.map(({ payload }) => payload),
  );
  let stoppedBy: ServiceError | undefined;
  const failures = await tryEach(claimed, async ({ id, payload }) => {
    const message = messageOf(payload);
    if (!message) throw new Skipped("What it told of has been deleted.");
    if (stoppedBy) throw stoppedBy;
    try {
      await postWebhook(receiver, id, message);
    } catch (error) {
      if (stopsTheRest(error)) stoppedBy = error;
      throw error;
    }
  });
  if (stoppedBy?.failure.status === GONE) await switchOff(ctx, webhook);
  return failures;
}

export const deliverWebhooks: JobHandler<WebhookOrder> = async (ctx, claimed) => {
  const byWebhook = Map.groupBy(claimed, ({ payload }) => payload.webhookId);
  const known = await ctx.db
    .select()
    .from(webhooks)
    .where(inList(webhooks.id, [...byWebhook.keys()]));
  const events = await loadEvents(
    ctx,
    [...new Set(known.map(({ eventId }) => eventId))].map((id) => ({ id })),
  );
  const failures: [string, unknown][] = [];
  for (const [webhookId, theirs] of byWebhook) {
    const failAll = (error: unknown): [string, unknown][] => theirs.map(({ id }) => [id, error]);
    const webhook = known.find(({ id, enabled }) => id === webhookId && enabled);
    const event = events.find(({ id }) => id === webhook?.eventId);
    const failed =
      webhook && event
        ? await deliverTo(atEvent(ctx, event), webhook, theirs).catch(failAll)
        : failAll(new Skipped("The webhook is switched off or deleted."));
    failures.push(...failed);
  }
  return new Map(failures);
};

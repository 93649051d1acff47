import { eq, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { EXTENSIBLE } from "../../../platform/extensible.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { HOUR } from "../../../platform/time.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { Context, EventContext } from "../../kernel/context.ts";
import { found, invalidField, refusals } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { accountIdOf } from "../../kernel/rights/caller.ts";
import { all } from "../../kernel/rights/grants.ts";
import { isActiveAt } from "../../model/notify/webhooks.ts";
import { setListeningStep } from "../../model/registrations/listeners.ts";
import { addressFault } from "./address.ts";
import { mayRead } from "./keeper.ts";
import { issueSecret } from "./receiver.ts";
import { webhookRefusals } from "./refusals.ts";
import { type Webhook, webhooks } from "./tables.ts";
import { TOPIC_NAMES } from "./topics.ts";

const MAX_WEBHOOKS = 10;

/** Replies state this bound and so it can never rise: it leaves room for topics to come. */
const MAX_TOPICS = 50;

export const webhookFieldsSchema = z.strictObject({
  url: z.string().trim().max(2000).describe("A public HTTPS address."),
  topics: z.array(z.enum(TOPIC_NAMES).meta(EXTENSIBLE)).min(1).max(MAX_TOPICS),
  description: z.string().trim().max(200),
  enabled: z.boolean(),
});

type WebhookFields = z.output<typeof webhookFieldsSchema>;

export type WebhookView = Omit<Webhook, "secret" | "previousSecret">;

function view(row: Webhook | undefined): WebhookView {
  const { secret: _, previousSecret: __, ...open } = found(row, webhookRefusals.webhook_not_found);
  return open;
}

export function theWebhook({ event }: EventContext, id: string): SQL {
  return allOf(eq(webhooks.id, id), eq(webhooks.eventId, event.id));
}

export const webhookMustExistStep = (which: SQL): Step =>
  guard(anyRow(webhooks, which), webhookRefusals.webhook_not_found());

/**
 * Whoever sets a webhook's address or learns its secret must be able to read all that it carries.
 */
function mustBeReadableStep(ctx: EventContext, which: SQL): Step {
  const barred = TOPIC_NAMES.filter((topic) => !mayRead(ctx, topic));
  const carriesBarred = sql`exists (select 1 from json_each(${webhooks.topics}) as topic
    where ${inList(sql`topic.value`, barred)})`;
  const message = `You lack the right to read these topics: ${barred.join(", ")}.`;
  return guard(sql`not ${anyRow(webhooks, which, carriesBarred)}`, refusals.forbidden({ message }));
}

function checkAddress(ctx: EventContext, url: string | undefined): void {
  const fault = url === undefined ? undefined : addressFault(ctx, url);
  if (fault) throw invalidField("url", fault);
}

export async function listWebhooks(ctx: EventContext): Promise<WebhookView[]> {
  authorize(ctx, all("integrations:manage"));
  const ofEvent = eq(webhooks.eventId, ctx.event.id);
  return (await ctx.db.select().from(webhooks).where(ofEvent).orderBy(webhooks.id)).map(view);
}

export async function createWebhook(
  ctx: EventContext,
  fields: Pick<WebhookFields, "url" | "topics"> & Partial<WebhookFields>,
): Promise<WebhookView & { secret: string }> {
  authorize(ctx, all("integrations:manage"));
  checkAddress(ctx, fields.url);
  const { db, event, now } = ctx;
  const id = newId(now);
  const { secret, encrypted } = await issueSecret(ctx);
  const [[created]] = await db.batch([
    db
      .insert(webhooks)
      .values({
        ...fields,
        id,
        eventId: event.id,
        secret: encrypted,
        keeperId: accountIdOf(ctx.caller),
        createdAt: now,
      })
      .returning(),
    mustBeReadableStep(ctx, theWebhook(ctx, id)),
    guard(
      sql`(select count(*) from ${webhooks} where event_id = ${event.id}) <= ${MAX_WEBHOOKS}`,
      webhookRefusals.too_many_webhooks(),
    ),
    listenIfNeededStep(ctx, event.id),
    auditStep(ctx, "webhook.created", { target: id, details: { topics: fields.topics } }),
  ]);
  return { ...view(created), secret };
}

export async function updateWebhook(
  ctx: EventContext,
  id: string,
  changes: Partial<WebhookFields>,
): Promise<WebhookView> {
  authorize(ctx, all("integrations:manage"));
  checkAddress(ctx, changes.url);
  const which = theWebhook(ctx, id);
  // The old topics count too, because their waiting deliveries would go to the new address.
  const [, [updated]] = await ctx.db.batch([
    [webhookMustExistStep(which), mustBeReadableStep(ctx, which)],
    ctx.db
      .update(webhooks)
      .set({ ...changes, keeperId: accountIdOf(ctx.caller) })
      .where(which)
      .returning(),
    mustBeReadableStep(ctx, which),
    listenIfNeededStep(ctx, ctx.event.id),
    auditStep(ctx, "webhook.updated", { target: id, details: { fields: Object.keys(changes) } }),
  ]);
  return view(updated);
}

/** The old secret signs beside the new one for `overlapHours`, so that no delivery is refused. */
export async function rotateWebhookSecret(
  ctx: EventContext,
  id: string,
  overlapHours: number,
): Promise<WebhookView & { secret: string }> {
  authorize(ctx, all("integrations:manage"));
  const which = theWebhook(ctx, id);
  const { secret, encrypted } = await issueSecret(ctx);
  const overlaps = overlapHours > 0;
  const [, [rotated]] = await ctx.db.batch([
    [webhookMustExistStep(which), mustBeReadableStep(ctx, which)],
    ctx.db
      .update(webhooks)
      .set({
        secret: encrypted,
        keeperId: accountIdOf(ctx.caller),
        previousSecret: overlaps ? sql`${webhooks.secret}` : null,
        previousSecretExpiresAt: overlaps ? ctx.now + overlapHours * HOUR : null,
      })
      .where(which)
      .returning(),
    auditStep(ctx, "webhook.rotated", { target: id }),
  ]);
  return { ...view(rotated), secret };
}

/** Deliveries that still wait are dropped when their turn comes. */
export async function deleteWebhook(ctx: EventContext, id: string): Promise<void> {
  authorize(ctx, all("integrations:manage"));
  const which = theWebhook(ctx, id);
  await ctx.db.batch([
    webhookMustExistStep(which),
    ctx.db.delete(webhooks).where(which),
    listenIfNeededStep(ctx, ctx.event.id),
    auditStep(ctx, "webhook.deleted", { target: id }),
  ]);
}

/** Put it after any change to an event's webhooks. */
export function listenIfNeededStep(ctx: Context, eventId: string): Step {
  return setListeningStep(ctx, eventId, "webhooks", anyRow(webhooks, isActiveAt(eventId)));
}

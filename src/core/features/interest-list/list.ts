import { count, eq, gt, not, type SQL } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { idSchema, newId } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { emailAddress } from "../../../platform/text.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { parseInput } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { networkCosts, rationedMailStep, recipientCosts } from "../../kernel/throttle/mail.ts";
import { ipOf } from "../../kernel/throttle/subjects.ts";
import { throttleStep } from "../../kernel/throttle/throttle.ts";
import { sendMailStep } from "../../model/notify/mail.ts";
import { hasOptedOut } from "../mail/opt-outs.ts";
import { interestListRefusals } from "./refusals.ts";
import { type Subscriber, subscribers } from "./tables.ts";

/** The event's subscribers who have not unsubscribed. */
function onInterestList(event: { id: string }): SQL {
  return allOf(eq(subscribers.eventId, event.id), not(hasOptedOut(subscribers.email, event.id)));
}

/**
 * Anyone may type any address, so the outcome says nothing about it, an address is welcomed only
 * once, and one that has unsubscribed stays so until its owner uses their link.
 */
export async function subscribe(
  ctx: EventContext,
  address: string,
  { welcome }: { welcome: boolean },
): Promise<void> {
  const { db, event, now } = ctx;
  const { email } = parseInput(z.object({ email: emailAddress }), { email: address });
  const id = newId(now);
  const isNew = anyRow(subscribers, eq(subscribers.id, id));
  const order = { template: "subscribed", to: email, eventId: event.id, optional: true } as const;
  const mailStep = (hasRoom: SQL): Step => sendMailStep(ctx, order, allOf(isNew, hasRoom));
  await db.batch([
    throttleStep(ctx, LIMITS.subscriptionsFromIp, ipOf(ctx)),
    db
      .insert(subscribers)
      .values({ id, eventId: event.id, email, createdAt: now })
      .onConflictDoNothing(),
    welcome &&
      rationedMailStep(ctx, [...recipientCosts(email), ...networkCosts(ctx)], mailStep, isNew),
  ]);
}

/** Oldest first. */
export async function listSubscribers(
  ctx: EventContext,
  page: PageRequest,
): Promise<Page<Subscriber> & { total: number }> {
  authorize(ctx, all("mail:send"), all("registrations:read"));
  const { db, event } = ctx;
  const after = readCursor(page, idSchema);
  const [found, [counted]] = await db.batch([
    db
      .select()
      .from(subscribers)
      .where(allOf(onInterestList(event), after ? gt(subscribers.id, after) : undefined))
      .orderBy(subscribers.id)
      .limit(page.limit + 1),
    db.select({ total: count() }).from(subscribers).where(onInterestList(event)),
  ]);
  return { ...toPage(found, page, ({ id }) => id), total: counted?.total ?? 0 };
}

export async function deleteSubscriber(ctx: EventContext, id: string): Promise<void> {
  authorize(ctx, all("mail:send"));
  const where = allOf(eq(subscribers.id, id), eq(subscribers.eventId, ctx.event.id));
  await ctx.db.batch([
    guard(anyRow(subscribers, where), interestListRefusals.subscriber_not_found()),
    ctx.db.delete(subscribers).where(where),
    auditStep(ctx, "subscriber.deleted", { target: id }),
  ]);
}

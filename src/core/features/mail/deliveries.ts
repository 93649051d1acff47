import { desc, eq, getTableColumns, isNull, lt, type SQL, sql } from "drizzle-orm";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, anyRow, parsedJson } from "../../../platform/sql.ts";
import { DAY } from "../../../platform/time.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import { deleteSome } from "../../kernel/clean-up.ts";
import type { Context } from "../../kernel/context.ts";
import { jobs } from "../../kernel/outbox/tables.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import type { Read } from "../../model/registrations/lookup.ts";
import { accounts } from "../accounts/tables.ts";
import type { MailScope } from "./edit-templates.ts";
import { mailRefusals } from "./refusals.ts";
import { DEPLOYMENT, mailSends } from "./tables.ts";

export const DELIVERY_STATUSES = ["pending", "sent", "skipped", "failed"] as const;

export type DeliveryStatus = (typeof DELIVERY_STATUSES)[number];

export const deliveryStatus = sql<DeliveryStatus>`(case when ${jobs.status} <> 'done' then ${jobs.status}
  when ${jobs.lastError} is null then 'sent' else 'skipped' end)`;

export type SendProgress = typeof mailSends.$inferSelect & {
  progress: Record<DeliveryStatus, number>;
};

const progress = parsedJson<SendProgress["progress"]>(sql`(
  select json_object(${sql.join(
    DELIVERY_STATUSES.map(
      (status) => sql`${status}, count(*) filter (where ${deliveryStatus} = ${status})`,
    ),
    sql`, `,
  )}) from ${jobs} where ${jobs.groupId} = ${mailSends.id})`);

function selectSends(ctx: MailScope, where: SQL | undefined, limit: number): Read<SendProgress> {
  authorize(ctx, all("mail:send"));
  return ctx.db
    .select({ ...getTableColumns(mailSends), progress })
    .from(mailSends)
    .where(allOf(eq(mailSends.scope, ctx.event?.id ?? DEPLOYMENT), where))
    .orderBy(desc(mailSends.id))
    .limit(limit);
}

export async function getSend(ctx: MailScope, id: string): Promise<SendProgress> {
  const [send] = await selectSends(ctx, eq(mailSends.id, id), 1);
  return found(send, mailRefusals.send_not_found);
}

const STOPPED = "The send was stopped.";

/** Skips the mail that still waits. What a consumer has claimed may be with the provider already. */
export async function stopSend(ctx: MailScope, id: string): Promise<SendProgress> {
  const send = await getSend(ctx, id);
  if (send.progress.pending === 0) return send;
  await ctx.db.batch([
    ctx.db
      .update(jobs)
      .set({ status: "done", lastError: STOPPED, finishedAt: ctx.now })
      .where(allOf(eq(jobs.groupId, id), eq(jobs.status, "pending"), eq(jobs.claimed, false))),
    auditStep(ctx, "mail.stopped", { target: id }),
  ]);
  return getSend(ctx, id);
}

/** Newest first. */
export async function listSends(ctx: MailScope, request: PageRequest): Promise<Page<SendProgress>> {
  const before = readCursor(request, idSchema);
  const older = before ? lt(mailSends.id, before) : undefined;
  return toPage(await selectSends(ctx, older, request.limit + 1), request, ({ id }) => id);
}

export interface Delivery {
  id: string;
  sendId: string | null;
  to: string | null;
  template: string;
  status: DeliveryStatus;
  cause: string | null;
  attempts: number;
  createdAt: number;
  finishedAt: number | null;
}

interface DeliveryRequest extends PageRequest {
  sendId?: string | undefined;
  to?: string | undefined;
  status?: DeliveryStatus | undefined;
}

const recipient = sql<string | null>`${sql`coalesce(${jobs.payload} ->> 'to',
  (select ${accounts.email} from ${accounts} where ${accounts.id} = ${jobs.accountId}))`}`;

/** Every mail of the last 30 days, newest first, whether staff or Hackdesk itself sent it. */
export async function listDeliveries(
  ctx: MailScope,
  request: DeliveryRequest,
): Promise<Page<Delivery>> {
  authorize(ctx, all("mail:send"));
  authorize(ctx, all(ctx.event ? "registrations:read" : "accounts:read"));
  const { sendId, to, status, limit } = request;
  const before = readCursor(request, idSchema);
  const rows = await ctx.db
    .select({
      id: jobs.id,
      sendId: jobs.groupId,
      to: recipient.as("recipient"),
      template: sql<string>`${jobs.payload} ->> 'template'`.as("template"),
      status: deliveryStatus.as("delivery_status"),
      cause: jobs.lastError,
      attempts: jobs.attempts,
      createdAt: jobs.createdAt,
      finishedAt: jobs.finishedAt,
    })
    .from(jobs)
    .where(
      allOf(
        sql`kind = 'mail.send'`,
        ctx.event ? eq(jobs.eventId, ctx.event.id) : isNull(jobs.eventId),
        sendId ? eq(jobs.groupId, sendId) : undefined,
        to ? eq(recipient, to) : undefined,
        status && eq(deliveryStatus, status),
        before ? lt(jobs.id, before) : undefined,
      ),
    )
    .orderBy(desc(jobs.id))
    .limit(limit + 1);
  return toPage(rows, request, ({ id }) => id);
}

/** A send stays as long as one of its jobs does, because a retry needs its tags. */
export async function forgetOldSends(ctx: Context): Promise<void> {
  const hasJobs = anyRow(jobs, eq(jobs.groupId, mailSends.id));
  await deleteSome(
    ctx,
    mailSends,
    allOf(lt(mailSends.createdAt, ctx.now - DAY), sql`not ${hasJobs}`),
  );
}

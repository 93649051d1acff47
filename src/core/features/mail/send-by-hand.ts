import { type SQL, sql } from "drizzle-orm";
import { rows, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { spendKeyStep } from "../../kernel/idempotency/once.ts";
import { enqueueStep } from "../../kernel/outbox/enqueue.ts";
import { refusals } from "../../kernel/refusals.ts";
import { authorize, can, requireAccount } from "../../kernel/rights/authorize.ts";
import { accountIdOf } from "../../kernel/rights/caller.ts";
import { all } from "../../kernel/rights/grants.ts";
import { throttleMailStep } from "../../kernel/throttle/mail.ts";
import { accountIdAt } from "../../model/addresses/account.ts";
import { requireNotDeleted } from "../../model/events/event.ts";
import { MAIL_JOB } from "../../model/notify/mail.ts";
import { forecastMail, type QuotaForecast, selectMailRoom } from "../../model/notify/mail-quota.ts";
import { listTemplates, type MailScope, renderOrRefuse } from "./edit-templates.ts";
import { hasOptedOut } from "./opt-outs.ts";
import { countOtherStatusesStep, type StatusCount } from "./other-statuses.ts";
import { type Audience, recipientsSql } from "./recipients.ts";
import { mailRefusals } from "./refusals.ts";
import { renderMarked } from "./render.ts";
import { mailSends } from "./tables.ts";
import { loadTemplateUnchecked } from "./template-store.ts";
import { DECISION_NOTICES } from "./templates.ts";

export interface SendRequest {
  template: string;
  audience: Audience;
  tags?: Record<string, string> | undefined;
  dryRun?: boolean | undefined;
}

export interface SendReceipt {
  /** Null on a dry run. */
  id: string | null;
  recipients: number;
  /** How many were left out because they have unsubscribed. */
  unsubscribed: number;
  /** On a dry run, the recipients for whom a decision's template was not written. */
  otherStatuses: StatusCount[];
  quota: QuotaForecast | undefined;
}

function onlyAddress(audience: Audience): string | undefined {
  const [first, second] = "recipients" in audience ? audience.recipients : [];
  return first && !second ? normaliseEmail(first.email) : undefined;
}

/**
 * Only people with a place may get these: they serve as proof of one, and may hold private details.
 */
const EARNED_TEMPLATES = [...DECISION_NOTICES, "confirmed"];

function hasOwnWords({ audience, tags = {} }: SendRequest): boolean {
  const recipients = "recipients" in audience ? audience.recipients : [];
  const given = [tags, ...recipients.map(({ link, tags }) => ({ link, ...tags }))];
  return given.flatMap(Object.values).some((value) => value !== undefined);
}

/** Anyone may mail themselves, but a few times and in the staff's words: the address may not be theirs. */
function permitSendStep(ctx: EventContext, request: SendRequest): Step {
  const { audience, template } = request;
  if (can(ctx, all("mail:send"))) return undefined;
  const { email } = requireAccount(ctx);
  if (onlyAddress(audience) !== email || EARNED_TEMPLATES.includes(template)) {
    authorize(ctx, all("mail:send"));
  }
  if (hasOwnWords(request)) {
    throw refusals.forbidden({ message: "Only staff can choose a mail's tags or its link." });
  }
  return throttleMailStep(ctx, email);
}

/** Queues one mail for each person, in a few statements however many they are. */
export async function sendByHand(ctx: EventContext, request: SendRequest): Promise<SendReceipt> {
  const { db, event, now } = ctx;
  const { template, audience, tags = {}, dryRun } = request;
  const permit = permitSendStep(ctx, request);
  requireNotDeleted(event);
  const { carriesLink, content } = await loadTemplateUnchecked(ctx, template);
  if (carriesLink) throw mailRefusals.template_carries_link();
  renderOrRefuse("tags", () => renderMarked(content, ctx.settings.PUBLIC_URL, tags));

  const bulk = onlyAddress(audience) === undefined;
  const optional = bulk && !DECISION_NOTICES.includes(template);
  const people = sql`(${await recipientsSql(ctx, audience)}) as person`;
  const isLeftOut: SQL = optional ? hasOptedOut(sql`person.email`, event.id) : sql`0`;
  const id = newId(now);
  const job = {
    kind: MAIL_JOB,
    eventId: event.id,
    accountId: sql`person.account_id`,
    groupId: id,
    bulk,
    payload: sql`json_patch(${JSON.stringify({ template, optional })}, person.particulars)`,
  } as const;

  const recipients = sql`from ${people} where not ${isLeftOut}`;
  const [[counted], otherStatuses, room] = await db.batch([
    rows<{ everyone: number; unsubscribed: number }>(
      sql`select count(*) as everyone, total(${isLeftOut}) as unsubscribed from ${people}`,
    ),
    dryRun ? countOtherStatusesStep(ctx, template, recipients) : undefined,
    bulk ? selectMailRoom(ctx) : undefined,
    !dryRun && [
      spendKeyStep(ctx),
      permit,
      db.insert(mailSends).values({
        id,
        scope: event.id,
        template,
        tags,
        actorId: accountIdOf(ctx.caller),
        createdAt: now,
      }),
      enqueueStep(ctx, job, recipients),
      auditStep(ctx, "mail.sent", { target: id, details: { template } }),
    ],
  ]);
  const { everyone = 0, unsubscribed = 0 } = counted ?? {};
  return {
    id: dryRun ? null : id,
    recipients: everyone - unsubscribed,
    unsubscribed,
    otherStatuses: otherStatuses ?? [],
    quota: forecastMail(room, everyone - unsubscribed),
  };
}

/** Sends the templates, by default all of them to the caller, with marks for tags and no real link. */
export async function sendTestMail(
  ctx: MailScope,
  request: { to?: string | undefined; templates?: readonly string[] | undefined },
): Promise<{ to: string; templates: string[] }> {
  const known = (await listTemplates(ctx)).map(({ name }) => name);
  const templates = [...new Set(request.templates ?? known)];
  if (templates.some((name) => !known.includes(name))) throw mailRefusals.template_not_found();
  const to = normaliseEmail(request.to ?? requireAccount(ctx).email);
  await ctx.db.batch([
    spendKeyStep(ctx),
    enqueueStep(
      ctx,
      {
        kind: MAIL_JOB,
        eventId: ctx.event?.id,
        accountId: accountIdAt(to),
        payload: sql`json_set(${JSON.stringify({ to, marked: true })}, '$.template', value)`,
      },
      sql`from json_each(${JSON.stringify(templates)}) where true`,
    ),
    auditStep(ctx, "mail.tested", { details: { templates } }),
  ]);
  return { to, templates };
}

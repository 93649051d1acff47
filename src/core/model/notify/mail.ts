import { type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import type { TemplateName } from "../../features/mail/templates.ts";
import type { Context } from "../../kernel/context.ts";
import type { LinkRef } from "../../kernel/links/links.ts";
import { enqueueStep } from "../../kernel/outbox/enqueue.ts";
import type { JobKind } from "../../kernel/outbox/kinds.ts";
import { managesRegistrations } from "../../kernel/rights/staff.ts";
import {
  aliasCosts,
  networkCosts,
  ownMailCosts,
  rationedMailStep,
} from "../../kernel/throttle/mail.ts";
import { spendStep } from "../../kernel/throttle/throttle.ts";
import type { Status } from "../registrations/status.ts";
import { registrations } from "../registrations/tables.ts";

/** A mail job's payload. The message is written only when it is sent. */
export interface MailOrder {
  template: string;
  /** Without it, the mail goes to the registration's account. */
  to?: string;
  /** Whose name and deadlines fill the merge tags. */
  registrationId?: string;
  link?: LinkRef;
  /** The link is this path, then the token that confirms the registration's address. */
  confirmAt?: string;
  tags?: Record<string, string>;
  /** Bulk mail: it carries an unsubscribe link, and spares those who have used one. */
  optional?: boolean;
  /** It is dropped if the registration's status is another by the time of sending. */
  onlyWhile?: Status;
  /** A test, with a mark in the place of each tag. */
  marked?: boolean;
  /** The idempotency key of the call in which it was offered together with others. */
  batch?: string;
}

export const MAIL_JOB: JobKind<MailOrder> = "mail.send";

interface Addressed extends MailOrder {
  template: TemplateName;
  to: string;
  accountId?: string | SQL;
  eventId?: string | undefined;
}

/** The step that sends one mail. With `when`, it goes only if that holds at this point in the batch. */
export function sendMailStep(
  runtime: Runtime,
  { accountId, eventId, ...payload }: Addressed,
  when: SQL = sql`true`,
): Step {
  return enqueueStep(runtime, { kind: MAIL_JOB, payload, accountId, eventId }, sql`where ${when}`);
}

/** The step that mails every registration that `where` matches, such as a change's `touched`. */
export function mailRegistrantsStep(
  runtime: Runtime,
  where: SQL,
  template: TemplateName | SQL,
  { order = {}, ...options }: { bulk?: boolean; onceKey?: SQL; order?: Partial<MailOrder> } = {},
): Step {
  return enqueueStep(
    runtime,
    {
      kind: MAIL_JOB,
      eventId: registrations.eventId,
      accountId: registrations.accountId,
      payload: sql`json_set(${JSON.stringify(order)},
        '$.template', ${template}, '$.registrationId', ${registrations.id})`,
      ...options,
    },
    sql`from ${registrations} where ${where}`,
  );
}

/** `mailRegistrantsStep` for what applicants can do to their own registration, within their budget. */
export function mailNoticeStep(ctx: Context, where: SQL, template: TemplateName): Step {
  const { caller } = ctx;
  if (!("account" in caller) || managesRegistrations(ctx)) {
    return mailRegistrantsStep(ctx, where, template);
  }
  const { email, emailVerifiedAt } = caller.account;
  const isDue = anyRow(registrations, where);
  // An owner is told of every change, and is refused the one that would start another round.
  if (emailVerifiedAt !== null) {
    return [mailRegistrantsStep(ctx, where, template), spendStep(ctx, ownMailCosts(ctx), isDue)];
  }
  const costs = [...ownMailCosts(ctx), ...aliasCosts(email), ...networkCosts(ctx)];
  const mailStep = (hasRoom: SQL): Step =>
    mailRegistrantsStep(ctx, allOf(where, hasRoom), template);
  return rationedMailStep(ctx, costs, mailStep, isDue);
}

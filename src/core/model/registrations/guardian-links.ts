import { eq, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow, insertSelect, jsonPatch } from "../../../platform/sql.ts";
import { DAY } from "../../../platform/time.ts";
import { accounts } from "../../features/accounts/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Link, mintLink } from "../../kernel/links/links.ts";
import { linkRefusals } from "../../kernel/links/refusals.ts";
import { links } from "../../kernel/links/tables.ts";
import { enqueueStep } from "../../kernel/outbox/enqueue.ts";
import type { Form } from "../forms/definition.ts";
import { isMinor, type Occasion } from "../forms/minors.ts";
import { MAIL_JOB } from "../notify/mail.ts";
import { type Registration, registrations } from "./tables.ts";

export const LINK_LIFETIME = 30 * DAY;

type Facts = Pick<Registration, "answers" | "submittedAt" | "withdrawnAt" | "guardianConsentedAt">;

/** The address of the guardian whose consent is awaited, if anyone's is. */
export function awaitedGuardian(occasion: Occasion, form: Form, facts: Facts): string | undefined {
  const { answers, submittedAt, withdrawnAt, guardianConsentedAt } = facts;
  const isAwaited = submittedAt !== null && withdrawnAt === null && guardianConsentedAt === null;
  if (!isAwaited || !isMinor(occasion, form, answers)) return undefined;
  return answers.guardianEmail?.toString();
}

export interface GuardianRequest {
  /** With `kind`, it names the registration. */
  email: string;
  kind: string;
  guardianEmail: string;
}

/** Mails any number of guardians, in two statements. Only registrations that meet `when` count. */
export function askGuardiansStep(
  ctx: EventContext,
  requests: readonly GuardianRequest[],
  when: SQL,
): Step {
  if (requests.length === 0) return undefined;
  const { event, now } = ctx;
  const purpose = "guardian-consent";
  const minted = requests.map((request) => ({ ...request, ...mintLink(ctx) }));
  const asked = (key: keyof (typeof minted)[number]): SQL => sql.raw(`(asked.value ->> '${key}')`);
  const source = sql`from json_each(${JSON.stringify(minted)}) as asked
    cross join ${accounts} on ${accounts.email} = ${asked("email")}
    cross join ${registrations} on ${registrations.accountId} = ${accounts.id}
    where +${registrations.eventId} = ${event.id} and ${registrations.kind} = ${asked("kind")}
      and ${when}`;
  const about = { accountId: registrations.accountId, eventId: event.id };
  const link = {
    ...about,
    id: asked("id"),
    hash: asked("hash"),
    purpose,
    email: asked("guardianEmail"),
    data: sql`json_object('registrationId', ${registrations.id})`,
    createdAt: now,
    expiresAt: now + LINK_LIFETIME,
  } as const;
  const payload = sql`json_object(
    'template', ${purpose}, 'to', ${link.email}, 'registrationId', ${registrations.id},
    'link', json_object('id', ${link.id}, 'purpose', ${purpose}))`;
  return [
    insertSelect(links, link, source),
    enqueueStep(ctx, { ...about, kind: MAIL_JOB, bulk: true, payload }, source),
  ];
}

function guardianLinksSql(registrationId: string, guardianEmail: string): SQL {
  return allOf(
    eq(links.email, guardianEmail),
    eq(links.purpose, "guardian-consent"),
    sql`${links.data} ->> 'registrationId' = ${registrationId}`,
  );
}

export function voidGuardianLinksStep(
  { db }: Pick<EventContext, "db">,
  registrationId: string,
  guardianEmail: string,
): Step {
  return db.delete(links).where(guardianLinksSql(registrationId, guardianEmail));
}

/**
 * Uses up all of a guardian's links, and fails if this one was used before. They are kept until
 * they expire, so that opening one again shows that the consent was recorded.
 */
export function spendGuardianLinksStep(
  { db }: Pick<EventContext, "db">,
  { id, email, data }: Link<"guardian-consent">,
): Step {
  const isUnused = anyRow(links, eq(links.id, id), sql`${links.data} ->> 'used' is null`);
  return [
    guard(isUnused, linkRefusals.invalid_link()),
    db
      .update(links)
      .set({ data: jsonPatch(links.data, { used: true }) })
      .where(guardianLinksSql(data.registrationId, email)),
  ];
}

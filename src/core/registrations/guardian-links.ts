import { eq, sql } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import { allOf } from "../../platform/sql.ts";
import { DAY } from "../../platform/time.ts";
import { can } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { accountIdAt } from "../accounts/ensure.ts";
import type { EventContext } from "../context.ts";
import type { Form } from "../forms/definition.ts";
import { isMinor, type Occasion } from "../forms/minors.ts";
import { issueLink } from "../links/links.ts";
import { links } from "../links/tables.ts";
import { sendMail } from "../mail/send.ts";
import { throttleMail } from "../throttle/limits.ts";
import type { Registration } from "./tables.ts";

const LINK_LIFETIME = 30 * DAY;

type Facts = Pick<Registration, "answers" | "submittedAt" | "withdrawnAt" | "guardianConsentedAt">;

/** The address of the guardian whose consent is awaited, if anyone's is. */
export function awaitedGuardian(occasion: Occasion, form: Form, facts: Facts): string | undefined {
  const { answers, submittedAt, withdrawnAt, guardianConsentedAt } = facts;
  const isAwaited = submittedAt !== null && withdrawnAt === null && guardianConsentedAt === null;
  if (!isAwaited || !isMinor(occasion, form, answers)) return undefined;
  return answers.guardianEmail?.toString();
}

/** An applicant chooses the address, so only staff may have it mailed without limit. */
export function throttleGuardianMail(ctx: EventContext, guardianEmail: string): Step {
  return !can(ctx, all("registrations:write")) && throttleMail(ctx, guardianEmail);
}

/** Mails the guardian a consent link. */
export function askGuardian(
  ctx: EventContext,
  applicant: { id: string; email: string },
  guardianEmail: string,
): Step {
  const about = { accountId: accountIdAt(applicant.email), eventId: ctx.event.id };
  const { ref, step } = issueLink(ctx, {
    ...about,
    purpose: "guardian-consent",
    email: guardianEmail,
    data: { registrationId: applicant.id },
    lifetimeMs: LINK_LIFETIME,
  });
  const order = { to: guardianEmail, registrationId: applicant.id, link: ref };
  return [step, sendMail(ctx, { ...about, ...order, template: "guardian-consent" })];
}

export function voidGuardianLinks(
  { db }: Pick<EventContext, "db">,
  registrationId: string,
  guardianEmail: string,
): Step {
  return db
    .delete(links)
    .where(
      allOf(
        eq(links.email, guardianEmail),
        eq(links.purpose, "guardian-consent"),
        sql`${links.data} ->> 'registrationId' = ${registrationId}`,
      ),
    );
}

// Applicants choose their guardian's address, and a whole class may name one teacher. So past that
// address's budget nobody is refused: one mail an hour leads to a list of all who are waiting.
import { not, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { planLink } from "../../kernel/links/links.ts";
import { enqueueStep } from "../../kernel/outbox/enqueue.ts";
import { managesRegistrations } from "../../kernel/rights/staff.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import {
  accountCosts,
  aliasCosts,
  networkCosts,
  rationedMailStep,
  recipientCosts,
  throttleMailStep,
} from "../../kernel/throttle/mail.ts";
import {
  type Cost,
  hasRoomSql,
  spendStep,
  throttleAllStep,
} from "../../kernel/throttle/throttle.ts";
import { accountIdAt } from "../addresses/account.ts";
import { MAIL_JOB, sendMailStep } from "../notify/mail.ts";
import { LINK_LIFETIME } from "./guardian-links.ts";

interface Applicant {
  id: string;
  email: string;
}

/** Makes a consent link, and mails it if `when` holds. */
function askStep(ctx: EventContext, applicant: Applicant, to: string, when?: SQL): Step {
  const about = { accountId: accountIdAt(applicant.email), eventId: ctx.event.id };
  const { ref, step } = planLink(ctx, {
    ...about,
    purpose: "guardian-consent",
    email: to,
    data: { registrationId: applicant.id },
    lifetimeMs: LINK_LIFETIME,
  });
  const order = { ...about, to, registrationId: applicant.id, link: ref };
  return [step, sendMailStep(ctx, { ...order, template: "guardian-consent" }, when)];
}

/** The mail goes when the hour is over, so that nobody who comes later in it is missed. */
function mailListStep(ctx: EventContext, to: string, isDue: SQL): Step {
  const limit = LIMITS.listsToGuardian;
  const eventId = ctx.event.id;
  const costs: Cost[] = [[limit, `${eventId} ${to}`], ...aliasCosts(to), ...networkCosts(ctx)];
  const isSent = allOf(isDue, hasRoomSql(ctx, costs));
  const { ref, step } = planLink(
    ctx,
    { purpose: "guardian-list", email: to, eventId, data: {}, lifetimeMs: LINK_LIFETIME },
    isSent,
  );
  const payload = { template: "guardian-list", to, link: ref };
  const job = { kind: MAIL_JOB, eventId, payload, dueAt: ctx.now + limit.windowMs };
  return [step, enqueueStep(ctx, job, sql`where ${isSent}`), spendStep(ctx, costs, isSent)];
}

/** Asks a guardian who has just been named. */
export function askGuardianInTurnStep(ctx: EventContext, applicant: Applicant, to: string): Step {
  if (managesRegistrations(ctx)) return askStep(ctx, applicant, to);
  const costs = [...recipientCosts(to, LIMITS.mailToGuardian), ...networkCosts(ctx)];
  return rationedMailStep(ctx, costs, (hasRoom) => [
    askStep(ctx, applicant, to, hasRoom),
    mailListStep(ctx, to, not(hasRoom)),
  ]);
}

/** After submitting, an applicant could name one stranger after another. */
export function throttleNamingStep(ctx: EventContext): Step {
  return !managesRegistrations(ctx) && throttleAllStep(ctx, accountCosts(ctx));
}

export function askGuardianAgainStep(ctx: EventContext, applicant: Applicant, to: string): Step {
  return [!managesRegistrations(ctx) && throttleMailStep(ctx, to), askStep(ctx, applicant, to)];
}

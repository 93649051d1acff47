import { eq, isNull, type SQL } from "drizzle-orm";
import { guard } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import type { Context, EventContext } from "../../kernel/context.ts";
import { type Link, readLink } from "../../kernel/links/links.ts";
import { linkRefusals } from "../../kernel/links/refusals.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { self } from "../../kernel/rights/grants.ts";
import { type EventRow, events } from "../../model/events/tables.ts";
import { answerSql } from "../../model/forms/answer-sql.ts";
import { formByKey } from "../../model/forms/rights.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { isOwnGuardian } from "../../model/registrations/edit.ts";
import {
  awaitedGuardian,
  spendGuardianLinksStep,
} from "../../model/registrations/guardian-links.ts";
import { askGuardianAgainStep } from "../../model/registrations/guardian-mail.ts";
import {
  type Registrant,
  requireOwn,
  selectRegistrants,
} from "../../model/registrations/lookup.ts";
import { loadRegistrantFor } from "../../model/registrations/staff.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { applyingRefusals } from "./refusals.ts";

/** What a guardian is shown: no more than their mail told them, and the dates. */
export interface ConsentRequest {
  applicantName: string;
  guardianName: string;
  event: Pick<EventRow, "name" | "startsAt" | "endsAt" | "timeZone">;
  consentedAt: number | null;
}

type ConsentLink = Link<"guardian-consent">;

/** The link's registration, while it stands and still names the address that the link went to. */
function subjectOf({ data, email }: ConsentLink): SQL {
  return allOf(
    eq(registrations.id, data.registrationId),
    isNull(registrations.deletedAt),
    isNull(registrations.withdrawnAt),
    eq(answerSql("guardianEmail"), email),
  );
}

async function describe(ctx: Context, link: ConsentLink): Promise<ConsentRequest> {
  const { db } = ctx;
  const [[registrant], [event]] = await db.batch([
    selectRegistrants(ctx, subjectOf(link)),
    db
      .select()
      .from(events)
      .where(allOf(eq(events.id, link.eventId ?? ""), isNull(events.deletedAt))),
  ]);
  const { answers, email, guardianConsentedAt } = found(registrant, linkRefusals.invalid_link);
  // The applicant may have taken the guardian's address for their own since.
  if (isOwnGuardian(email, link.email)) throw linkRefusals.invalid_link();
  if (link.data.used && guardianConsentedAt === null) throw linkRefusals.invalid_link();
  const { name, startsAt, endsAt, timeZone } = found(event, linkRefusals.invalid_link);
  return {
    applicantName: [answers.firstName, answers.lastName].filter(Boolean).join(" "),
    guardianName: answers.guardianName?.toString() ?? "",
    event: { name, startsAt, endsAt, timeZone },
    consentedAt: guardianConsentedAt,
  };
}

/** Changes nothing. */
export async function previewConsent(ctx: Context, token: string): Promise<ConsentRequest> {
  return describe(ctx, await readLink(ctx, "guardian-consent", token));
}

/** Only the link counts. Whoever is signed in on the guardian's device is ignored. */
export async function giveConsent(ctx: Context, token: string): Promise<ConsentRequest> {
  const link = await readLink(ctx, "guardian-consent", token);
  const request = await describe(ctx, link);
  const { registrationId } = link.data;
  const asGuardian: Context = { ...ctx, caller: { kind: "stranger", cause: "unauthenticated" } };
  await ctx.db.batch([
    spendGuardianLinksStep(ctx, link),
    guard(anyRow(registrations, subjectOf(link)), linkRefusals.invalid_link()),
    changeRegistrationsStep(asGuardian, {
      action: "consented",
      scope: eq(registrations.id, registrationId),
      when: isNull(registrations.guardianConsentedAt),
      set: { guardianConsentedAt: ctx.now, guardianConsentBy: "guardian" },
    }),
  ]);
  return { ...request, consentedAt: request.consentedAt ?? ctx.now };
}

async function askAgain(ctx: EventContext, registrant: Registrant): Promise<void> {
  const form = formByKey(ctx.event, registrant.form);
  const guardian = found(
    awaitedGuardian(ctx, form, registrant),
    applyingRefusals.consent_not_needed,
  );
  await ctx.db.batch([askGuardianAgainStep(ctx, registrant, guardian)]);
}

export async function resendOwnConsentRequest(ctx: EventContext, kind?: string): Promise<void> {
  authorize(ctx, self("registrations:write"));
  await askAgain(ctx, requireOwn(ctx, kind));
}

export async function resendConsentRequest(ctx: EventContext, id: string): Promise<void> {
  await askAgain(ctx, await loadRegistrantFor(ctx, "registrations:write", id));
}

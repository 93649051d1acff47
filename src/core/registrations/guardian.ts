import { eq, isNull, type SQL } from "drizzle-orm";
import { guard } from "../../platform/batch.ts";
import { allOf, anyRow } from "../../platform/sql.ts";
import { authorize } from "../access/authorize.ts";
import { self } from "../access/grants.ts";
import type { Context, EventContext } from "../context.ts";
import { type EventRow, events } from "../events/tables.ts";
import { formByKey } from "../forms/rights.ts";
import { type Link, readLink, spendLink } from "../links/links.ts";
import { found, Refusal } from "../refusals.ts";
import { answerSql } from "./answers-sql.ts";
import { changeRegistrations } from "./change.ts";
import { isOwnGuardian } from "./entry.ts";
import {
  askGuardian,
  awaitedGuardian,
  throttleGuardianMail,
  voidGuardianLinks,
} from "./guardian-links.ts";
import { type Registrant, requireOwn, selectRegistrants } from "./lookup.ts";
import { loadRegistrantFor } from "./staff.ts";
import { registrations } from "./tables.ts";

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
  const { answers, email, guardianConsentedAt } = found(registrant, "invalid_link");
  // The applicant may have taken the guardian's address for their own since.
  if (isOwnGuardian(email, link.email)) throw new Refusal("invalid_link");
  const { name, startsAt, endsAt, timeZone } = found(event, "invalid_link");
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

/** The link is the authority, whoever may be signed in on the guardian's device. */
export async function giveConsent(ctx: Context, token: string): Promise<ConsentRequest> {
  const link = await readLink(ctx, "guardian-consent", token);
  const request = await describe(ctx, link);
  const { registrationId } = link.data;
  const asGuardian: Context = { ...ctx, caller: { kind: "stranger", cause: "unauthenticated" } };
  await ctx.db.batch([
    spendLink(ctx, link),
    guard(anyRow(registrations, subjectOf(link)), new Refusal("invalid_link")),
    changeRegistrations(asGuardian, {
      action: "consented",
      scope: eq(registrations.id, registrationId),
      when: isNull(registrations.guardianConsentedAt),
      set: { guardianConsentedAt: ctx.now },
    }).steps,
    voidGuardianLinks(ctx, registrationId, link.email),
  ]);
  return { ...request, consentedAt: request.consentedAt ?? ctx.now };
}

async function askAgain(ctx: EventContext, registrant: Registrant): Promise<void> {
  const form = formByKey(ctx.event, registrant.form);
  const guardian = found(awaitedGuardian(ctx, form, registrant), "consent_not_needed");
  await ctx.db.batch([throttleGuardianMail(ctx, guardian), askGuardian(ctx, registrant, guardian)]);
}

export async function resendOwnConsentRequest(ctx: EventContext, kind?: string): Promise<void> {
  authorize(ctx, self("registrations:write"));
  await askAgain(ctx, requireOwn(ctx, kind));
}

export async function resendConsentRequest(ctx: EventContext, id: string): Promise<void> {
  await askAgain(ctx, await loadRegistrantFor(ctx, "registrations:write", id));
}

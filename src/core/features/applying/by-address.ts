import { eq, isNotNull, not } from "drizzle-orm";
import { guard, onViolation, type Step } from "../../../platform/batch.ts";
import { anyRow } from "../../../platform/sql.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { Refusal } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { throttleMailStep } from "../../kernel/throttle/mail.ts";
import { ensureAccountStep } from "../../model/addresses/account.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { formRefusals } from "../../model/forms/refusals.ts";
import { chooseForm } from "../../model/forms/rights.ts";
import type { Writer } from "../../model/forms/validate.ts";
import type { Registrant } from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { differingFacts, type StaffFields } from "../../model/registrations/staff.ts";
import { requireOpenApplications } from "../../model/registrations/status.ts";
import { commitWrite, planWrite, type WritePlan } from "../../model/registrations/write.ts";
import { accounts } from "../accounts/tables.ts";
import type { Application } from "./apply.ts";
import { applyingRefusals } from "./refusals.ts";
import { applyingSettings } from "./settings.ts";

export interface Addressed extends Application {
  email: string;
}

export interface NewRegistration extends Addressed, StaffFields {
  /** The default is true. A draft can hold a personal deadline for someone who has not started. */
  submit?: boolean | undefined;
  /** Submits without the submit rules. */
  incomplete?: boolean | undefined;
  /** Mails them as if they had submitted. A minor's guardian is asked either way. */
  notify?: boolean | undefined;
}

/**
 * The steps that register an address, making it an account with no sign-in if it has none. They
 * fail with `already_registered` and overwrite nothing. It checks no deadline.
 */
export function planByAddress(
  ctx: EventContext,
  fields: NewRegistration,
  writer: Writer = "staff",
): WritePlan {
  const email = normaliseEmail(fields.email);
  const { answers, extras, submit = true, incomplete, notify } = fields;
  const plan = planWrite(ctx, {
    ...{ email, writer, answers, extras, submit, incomplete, notify },
    before: undefined,
    form: chooseForm(ctx.event, writer, fields),
    facts: differingFacts(ctx, fields),
  });
  const once = onViolation("registrations.account_id", registrationRefusals.already_registered());
  return { ...plan, steps: [once, ensureAccountStep(ctx, email), plan.steps] };
}

/** Staff register someone. No deadline applies. `alongside` gives further steps to commit with it. */
export async function registerByAddress(
  ctx: EventContext,
  fields: NewRegistration,
  alongside?: (registrationId: string) => Step,
): Promise<Registrant> {
  authorize(ctx, all("registrations:write"));
  const { registrant } = await retryingRaces(ctx, (fresh) => {
    const plan = planByAddress(fresh, fields);
    const record = auditStep(fresh, "registration.created", { target: plan.id });
    return commitWrite(fresh, { ...plan, steps: [plan.steps, alongside?.(plan.id), record] });
  });
  return registrant;
}

/**
 * Someone applies with an address alone, under an applicant's rules. Where the address is already
 * registered, or banned, nothing happens: the reply must not tell which.
 * `alongside` gives further steps to commit with the new registration.
 */
export async function applyByAddress(
  ctx: EventContext,
  { email, form, kind, answers, extras, notify = true }: Addressed & { notify?: boolean },
  alongside?: (registrationId: string) => Step,
): Promise<void> {
  requireOpenApplications(ctx, undefined);
  if (applyingSettings.of(ctx.event).requireVerifiedEmail)
    throw applyingRefusals.email_not_verified();
  const fields = { email, form, kind, answers, extras, notify };
  const isBanned = anyRow(
    accounts,
    eq(accounts.email, normaliseEmail(email)),
    isNotNull(accounts.bannedAt),
  );
  try {
    await retryingRaces(ctx, (fresh) => {
      if (!chooseForm(fresh.event, "applicant", fields).withoutSignIn) {
        const message = "This form is only for people who have signed in.";
        throw formRefusals.form_not_found({ message });
      }
      const plan = planByAddress(fresh, fields, "applicant");
      const welcome = guard(not(isBanned), registrationRefusals.already_registered());
      const throttled = throttleMailStep(fresh, email, LIMITS.receiptsToAddress);
      return fresh.db.batch([welcome, throttled, plan.steps, alongside?.(plan.id)]);
    });
  } catch (error) {
    if (!(error instanceof Refusal && error.code === "already_registered")) throw error;
  }
}

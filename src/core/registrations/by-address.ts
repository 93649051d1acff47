import { eq, isNotNull, not } from "drizzle-orm";
import { guard, onViolation, type Step } from "../../platform/batch.ts";
import { anyRow } from "../../platform/sql.ts";
import { normaliseEmail } from "../../platform/text.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { ensureAccount } from "../accounts/ensure.ts";
import { accounts } from "../accounts/tables.ts";
import { audit } from "../audit/record.ts";
import type { EventContext } from "../context.ts";
import { chooseForm } from "../forms/rights.ts";
import type { Writer } from "../forms/validate.ts";
import { Refusal } from "../refusals.ts";
import { throttleMail } from "../throttle/limits.ts";
import type { Application } from "./apply.ts";
import type { Registrant } from "./lookup.ts";
import { retryingRaces } from "./retry.ts";
import { differingFacts, type StaffFields } from "./staff.ts";
import { requireOpenApplications } from "./status.ts";
import { commitWrite, type Plan, planWrite } from "./write.ts";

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
 * fail with `already_registered` and overwrite nothing. It checks no right and no deadline.
 */
export function planByAddress(
  ctx: EventContext,
  fields: NewRegistration,
  writer: Writer = "staff",
): Plan {
  const email = normaliseEmail(fields.email);
  const { answers, extras, submit = true, incomplete, notify } = fields;
  const plan = planWrite(ctx, {
    ...{ email, writer, answers, extras, submit, incomplete, notify },
    before: undefined,
    form: chooseForm(ctx.event, writer, fields),
    facts: differingFacts(ctx, fields),
  });
  const once = onViolation("registrations.account_id", new Refusal("already_registered"));
  return { ...plan, steps: [once, ensureAccount(ctx, email), plan.steps] };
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
    const record = audit(fresh, "registration.created", { target: plan.id });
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
  if (ctx.event.settings.requireVerifiedEmail) throw new Refusal("email_not_verified");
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
        throw new Refusal("form_not_found", { message });
      }
      const plan = planByAddress(fresh, fields, "applicant");
      const welcome = guard(not(isBanned), new Refusal("already_registered"));
      const throttled = throttleMail(fresh, email);
      return fresh.db.batch([welcome, throttled, plan.steps, alongside?.(plan.id)]);
    });
  } catch (error) {
    if (!(error instanceof Refusal && error.code === "already_registered")) throw error;
  }
}

import { eq, sql } from "drizzle-orm";
import { onViolation, type Step } from "../../../platform/batch.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import { mustBeUnownedStep } from "../../features/accounts/manage.ts";
import { type Facts, setFactsStep } from "../../features/admissions/decide.ts";
import { type Extras, setExtrasStep } from "../../features/discord/manage.ts";
import { replaceCheckInNotesStep } from "../../features/door/notes.ts";
import { asReviewer } from "../../features/review/eligibility.ts";
import { type Marking, markStep } from "../../features/review/marks.ts";
import { applicableCategories } from "../../features/review/rubric.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { accountIdAt, ensureAccountStep } from "../../model/addresses/account.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { formByKey } from "../../model/forms/rights.ts";
import { accountChangedStep } from "../../model/notify/account.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { isOwnGuardian } from "../../model/registrations/edit.ts";
import {
  loadRegistrantUnchecked,
  type Registrant,
  registrationMustStep,
} from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { planEdit, type StaffEdit } from "../../model/registrations/staff.ts";
import { registrationHistory, registrations } from "../../model/registrations/tables.ts";
import { type RegistrationView, viewRegistration } from "../../model/registrations/view.ts";
import { commitWrite, type WritePlan, type Written } from "../../model/registrations/write.ts";

export interface Annotations {
  /** These replace the person's notes. */
  checkInNotes?: readonly string[] | undefined;
  discord?: Extras | undefined;
}

/** Any mix of the changes that staff can make to one registration. Each part needs its own right. */
export interface Amendment extends StaffEdit, Annotations {
  /** Moves the registration to another address. The account that it leaves stays as it is. */
  email?: string | undefined;
  /** More to commit with it, after the answers, the address and the marks. */
  furtherStep?: ((ctx: EventContext) => Step) | undefined;
  /** Applied in order, each under its own rights. */
  admission?: readonly Facts[] | undefined;
  /** These replace everyone's marks in their categories. */
  marks?: Marking["marks"] | undefined;
}

function readdressStep(
  ctx: EventContext,
  before: Registrant,
  email: string,
  given: Amendment,
): Step {
  const { id, accountId } = before;
  if (isOwnGuardian(email, { ...before.answers, ...given.answers }.guardianEmail)) {
    throw invalidField("email", "The applicant's address must differ from the guardian's.");
  }
  const { snapshot, registrationId, version } = registrationHistory;
  // An address that the registration has had before comes back as it was left.
  const wasConfirmed = sql`coalesce((
    select ${snapshot} ->> 'emailConfirmed' from ${registrationHistory}
    where ${registrationId} = ${id} and ${snapshot} ->> 'email' = ${email}
    order by ${version} desc limit 1), 0)`;
  return [
    registrationMustStep(
      id,
      eq(registrations.accountId, accountId),
      registrationRefusals.registration_changed,
    ),
    mustBeUnownedStep(accountId),
    onViolation("registrations.account_id", registrationRefusals.already_registered()),
    accountChangedStep(ctx, accountId),
    ensureAccountStep(ctx, email),
    changeRegistrationsStep(ctx, {
      action: "edited",
      scope: eq(registrations.id, id),
      set: {
        accountId: accountIdAt(email),
        filed: true,
        emailConfirmed: given.emailConfirmed ?? wasConfirmed,
        editedAt: ctx.now,
      },
    }),
    auditStep(ctx, "registration.updated", { target: id, details: { fields: ["email"] } }),
  ];
}

export function annotateStep(
  ctx: EventContext,
  { id, email, accountId }: Pick<Registrant, "id" | "email"> & { accountId?: string },
  { checkInNotes, discord }: Annotations,
): Step {
  return [
    checkInNotes && replaceCheckInNotesStep(ctx, id, checkInNotes),
    discord && setExtrasStep(ctx, accountIdAt(email), discord, accountId ?? id),
  ];
}

export function planAmendment(
  ctx: EventContext,
  before: Registrant,
  amendment: Amendment,
): WritePlan {
  const { id, form, answers } = before;
  const { marks, admission } = amendment;
  const email = normaliseEmail(amendment.email ?? before.email);
  const moves = email !== before.email;
  // With a move, `emailConfirmed` is about the new address.
  const edit = moves ? { ...amendment, emailConfirmed: undefined } : amendment;
  const plan = planEdit(ctx, { ...before, email }, edit);
  const categories = applicableCategories(formByKey(ctx.event, form), answers);
  const steps = [
    plan.steps,
    moves && readdressStep(ctx, before, email, amendment),
    marks && markStep(asReviewer(ctx), id, categories, { marks, replaceOthers: true }),
    amendment.furtherStep?.(ctx),
    admission?.map((facts) => setFactsStep(ctx, id, facts)),
    annotateStep(ctx, { ...before, email }, amendment),
  ];
  return { ...plan, steps };
}

/** Staff change answers, address and admission together, or none of them. */
export function amendRegistration(
  ctx: EventContext,
  id: string,
  amendmentOf: (before: RegistrationView) => Amendment,
): Promise<Written> {
  authorize(ctx, all("registrations:write"));
  return retryingRaces(ctx, async (fresh) => {
    const before = await loadRegistrantUnchecked(fresh, id);
    const amendment = amendmentOf(viewRegistration(fresh, before));
    return commitWrite(fresh, planAmendment(fresh, before, amendment));
  });
}

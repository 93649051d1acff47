import { eq, sql } from "drizzle-orm";
import { onViolation, type Step } from "../../platform/batch.ts";
import { normaliseEmail } from "../../platform/text.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { accountIdAt, ensureAccount } from "../accounts/ensure.ts";
import { mustBeUnowned } from "../accounts/manage.ts";
import { type Facts, factSteps } from "../admissions/decide.ts";
import { audit } from "../audit/record.ts";
import type { EventContext } from "../context.ts";
import { queuePersonSync } from "../mailing-lists/queue.ts";
import { invalidField, Refusal } from "../refusals.ts";
import { changeRegistrations } from "./change.ts";
import { askToConfirm } from "./confirmation.ts";
import { isOwnGuardian } from "./entry.ts";
import { loadRegistrant, type Registrant, registrationMust } from "./lookup.ts";
import { retryingRaces } from "./retry.ts";
import { planEdit, type StaffEdit } from "./staff.ts";
import { registrationHistory, registrations } from "./tables.ts";
import { type RegistrationView, viewRegistration } from "./view.ts";
import { commitWrite, type Written } from "./write.ts";

export interface Amendment extends StaffEdit {
  /** Moves the registration to another address. The account that it leaves stays as it is. */
  email?: string | undefined;
  /** Asks a new address to confirm itself: see `askToConfirm`. */
  confirmAt?: string | undefined;
  /** Applied in order, each under its own rights. */
  admission?: readonly Facts[] | undefined;
}

function readdress(ctx: EventContext, before: Registrant, email: string, given: Amendment): Step {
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
    registrationMust(id, eq(registrations.accountId, accountId), "registration_changed"),
    mustBeUnowned(accountId),
    onViolation("registrations.account_id", new Refusal("already_registered")),
    queuePersonSync(ctx, accountId),
    ensureAccount(ctx, email),
    changeRegistrations(ctx, {
      action: "edited",
      scope: eq(registrations.id, id),
      set: {
        accountId: accountIdAt(email),
        emailConfirmed: given.emailConfirmed ?? wasConfirmed,
        editedAt: ctx.now,
      },
    }).steps,
    given.confirmAt !== undefined && askToConfirm(ctx, id, given.confirmAt),
    audit(ctx, "registration.edited", { target: id, details: { fields: ["email"] } }),
  ];
}

/** Staff change answers, address and admission together, or none of them. */
export function amendRegistration(
  ctx: EventContext,
  id: string,
  amendmentOf: (before: RegistrationView) => Amendment,
): Promise<Written> {
  authorize(ctx, all("registrations:write"));
  return retryingRaces(ctx, async (fresh) => {
    const before = await loadRegistrant(fresh, id);
    const amendment = amendmentOf(viewRegistration(fresh, before));
    const email = normaliseEmail(amendment.email ?? before.email);
    const moves = email !== before.email;
    // With a move, `emailConfirmed` is about the new address.
    const edit = moves ? { ...amendment, emailConfirmed: undefined } : amendment;
    const plan = planEdit(fresh, { ...before, email }, edit);
    const steps = [
      plan.steps,
      moves && readdress(fresh, before, email, amendment),
      amendment.admission?.map((facts) => factSteps(fresh, id, facts)),
    ];
    return commitWrite(fresh, { ...plan, steps });
  });
}

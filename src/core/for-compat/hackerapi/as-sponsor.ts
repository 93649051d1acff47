import type { Application } from "../../features/applying/apply.ts";
import type { EventContext } from "../../kernel/context.ts";
import { authorize, requireAccount } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { retryingRaces } from "../../model/context/retry.ts";
import { chooseForm } from "../../model/forms/rights.ts";
import { findOwn, type Registrant } from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { commitWrite, planWrite } from "../../model/registrations/write.ts";

export const SPONSOR = "sponsor";

/** Staff chose the sponsors when they gave the role, so a form kept for staff is open to them. */
export async function registerAsSponsor(
  ctx: EventContext,
  { form: key, answers }: Pick<Application, "form" | "answers">,
): Promise<Registrant> {
  authorize(ctx, all("registrations:read-shared"));
  const { email } = requireAccount(ctx);
  const { registrant } = await retryingRaces(ctx, (fresh) => {
    if (findOwn(fresh, SPONSOR)) throw registrationRefusals.already_registered();
    const form = chooseForm(fresh.event, "staff", { form: key, kind: SPONSOR });
    const write = { email, form, answers, before: undefined, submit: true };
    return commitWrite(fresh, planWrite(fresh, { ...write, writer: "applicant" }));
  });
  return registrant;
}

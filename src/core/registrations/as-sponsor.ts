import { authorize, requireAccount } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import type { EventContext } from "../context.ts";
import { chooseForm } from "../forms/rights.ts";
import { Refusal } from "../refusals.ts";
import type { Application } from "./apply.ts";
import { findOwn, type Registrant } from "./lookup.ts";
import { retryingRaces } from "./retry.ts";
import { commitWrite, planWrite } from "./write.ts";

export const SPONSOR = "sponsor";

/** Staff chose the sponsors when they gave the role, so a form kept for staff is open to them. */
export async function registerAsSponsor(
  ctx: EventContext,
  { form: key, answers }: Pick<Application, "form" | "answers">,
): Promise<Registrant> {
  authorize(ctx, all("registrations:read-shared"));
  const { email } = requireAccount(ctx);
  const { registrant } = await retryingRaces(ctx, (fresh) => {
    if (findOwn(fresh, SPONSOR)) throw new Refusal("already_registered");
    const form = chooseForm(fresh.event, "staff", { form: key, kind: SPONSOR });
    const write = { email, form, answers, before: undefined, submit: true };
    return commitWrite(fresh, planWrite(fresh, { ...write, writer: "applicant" }));
  });
  return registrant;
}

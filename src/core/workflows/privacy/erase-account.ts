import { eq, not } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { anyRow } from "../../../platform/sql.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import { roleBindings } from "../../features/access/tables.ts";
import { stillSignedInStep } from "../../features/accounts/end-sessions.ts";
import { addressesEverHeld } from "../../features/accounts/former-addresses.ts";
import { checkPassword } from "../../features/accounts/log-in.ts";
import { accountRefusals } from "../../features/accounts/refusals.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { leaveTeamsStep } from "../../features/teams/membership.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { Context } from "../../kernel/context.ts";
import { invalidField, type Refusal } from "../../kernel/refusals.ts";
import { authorizeDeployment, requireSession } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { keepsAnAdminStep, notOutrankedStep } from "../../kernel/rights/safeguards.ts";
import { isWithheld } from "../../model/registrations/ownership.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { covering, eraseStep, forgetOutsideD1 } from "./erasure.ts";

/** Staff vouch for the addresses of an account that they erase. Its holder must have proven them. */
async function erase(
  ctx: Context,
  id: string,
  by: "holder" | "staff",
  preconditions: Step,
): Promise<void> {
  const theirs = eq(registrations.accountId, id);
  const ownAddresses = addressesEverHeld([id], { provenOnly: by === "holder" });
  const [touched] = await ctx.db.batch([
    ctx.db.selectDistinct({ id: registrations.eventId }).from(registrations).where(theirs),
    preconditions,
    keepsAnAdminStep(eq(roleBindings.accountId, id)),
    leaveTeamsStep({ ...ctx, spendsNoBudget: true }, theirs),
    eraseStep(ctx, { ...covering(theirs, [id]), ownAddresses }),
    auditStep(ctx, "account.erased", { target: id }),
  ]);
  await forgetOutsideD1(ctx, { accountIds: [id], eventIds: touched.map((event) => event.id) });
}

const unconfirmed = (): Refusal =>
  invalidField("confirmEmail", "Give the account's address, to confirm that it is to be erased.");

/** It cannot be undone, so it takes the address, and the password if the account has one. */
export async function eraseOwnAccount(
  ctx: Context,
  { confirmEmail, password }: { confirmEmail: string; password?: string | undefined },
): Promise<void> {
  const { account } = requireSession(ctx);
  if (normaliseEmail(confirmEmail) !== account.email) throw unconfirmed();
  let forgive: Step;
  if (account.passwordHash !== null) {
    if (password === undefined) throw invalidField("password", "This is required.", "required");
    ({ forgive } = await checkPassword(
      ctx,
      { email: account.email },
      password,
      accountRefusals.wrong_password,
    ));
  }
  const hasWithheld = anyRow(registrations, eq(registrations.accountId, account.id), isWithheld);
  await erase(ctx, account.id, "holder", [
    forgive,
    stillSignedInStep(account),
    guard(not(hasWithheld), registrationRefusals.registration_withheld()),
  ]);
}

export async function eraseAccount(ctx: Context, id: string, confirmEmail: string): Promise<void> {
  authorizeDeployment(ctx, all("accounts:manage"));
  const isIt = eq(accounts.id, id);
  await erase(ctx, id, "staff", [
    guard(anyRow(accounts, isIt), accountRefusals.account_not_found()),
    guard(anyRow(accounts, isIt, eq(accounts.email, normaliseEmail(confirmEmail))), unconfirmed()),
    notOutrankedStep({ caller: ctx.caller }, id),
  ]);
}

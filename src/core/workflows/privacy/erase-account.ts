import { eq } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { anyRow } from "../../../platform/sql.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import { roleBindings } from "../../features/access/tables.ts";
import { stillSignedInStep } from "../../features/accounts/end-sessions.ts";
import { checkPassword } from "../../features/accounts/log-in.ts";
import { accountRefusals } from "../../features/accounts/refusals.ts";
import { deleteRecord, readRecords } from "../../features/accounts/session-records.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { leaveTeamsStep } from "../../features/teams/membership.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { Context } from "../../kernel/context.ts";
import { invalidField, type Refusal } from "../../kernel/refusals.ts";
import { authorizeDeployment, requireSession } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { keepsAnAdminStep, notOutrankedStep } from "../../kernel/rights/safeguards.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { covering, eraseStep } from "./erasure.ts";

async function forgetSessions(ctx: Context, accountId: string): Promise<void> {
  const records = await readRecords(ctx, accountId);
  await Promise.all(records.map(({ id }) => deleteRecord(ctx, accountId, id)));
}

async function erase(ctx: Context, id: string, preconditions: Step): Promise<void> {
  const theirs = eq(registrations.accountId, id);
  await ctx.db.batch([
    preconditions,
    keepsAnAdminStep(eq(roleBindings.accountId, id)),
    leaveTeamsStep({ ...ctx, isErasing: true }, theirs),
    eraseStep(ctx, covering(theirs, [id])),
    auditStep(ctx, "account.erased", { target: id }),
  ]);
  ctx.defer(forgetSessions(ctx, id));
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
  await erase(ctx, account.id, [forgive, stillSignedInStep(account)]);
}

export async function eraseAccount(ctx: Context, id: string, confirmEmail: string): Promise<void> {
  authorizeDeployment(ctx, all("accounts:manage"));
  const isIt = eq(accounts.id, id);
  await erase(ctx, id, [
    guard(anyRow(accounts, isIt), accountRefusals.account_not_found()),
    guard(anyRow(accounts, isIt, eq(accounts.email, normaliseEmail(confirmEmail))), unconfirmed()),
    notOutrankedStep({ caller: ctx.caller }, id),
  ]);
}

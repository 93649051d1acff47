import { eq } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import type { Context } from "../../kernel/context.ts";
import { readLink } from "../../kernel/links/links.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { requireSession } from "../../kernel/rights/authorize.ts";
import { throttleMailStep } from "../../kernel/throttle/limits.ts";
import { sendMailStep } from "../../model/notify/mail.ts";
import {
  cancelAccountLinksStep,
  mailAccountLinkStep,
  spendAccountLinkStep,
} from "./account-links.ts";
import { sessionsEnded, stillSignedInStep } from "./end-sessions.ts";
import { hashNewPassword } from "./fields.ts";
import { checkPassword, forgiveGuessesStep } from "./log-in.ts";
import { commitForAccountUnchecked, proveAddressStep } from "./proof.ts";
import { accountRefusals } from "./refusals.ts";
import { type Account, accounts } from "./tables.ts";

/** Runs the same statements whether or not the address has an account, and never says which. */
export async function requestLink(
  ctx: Context,
  kind: "reset-password" | "sign-in",
  address: string,
  page?: string,
): Promise<void> {
  const email = normaliseEmail(address);
  await ctx.db.batch([
    throttleMailStep(ctx, email),
    mailAccountLinkStep(ctx, kind, email, undefined, page),
  ]);
}

/** Sets a password, and ends the sessions and links that were made before it. */
export function replacePasswordStep(
  ctx: Context,
  email: string,
  password: string,
  keptSessionId: string | null = null,
): Step {
  return [
    ctx.db
      .update(accounts)
      .set({ passwordHash: hashNewPassword(password), ...sessionsEnded(keptSessionId) })
      .where(eq(accounts.email, email)),
    cancelAccountLinksStep(ctx, email, ["reset-password", "sign-in"]),
  ];
}

export async function resetPassword(
  ctx: Context,
  token: string,
  password: string,
): Promise<Account> {
  const link = await readLink(ctx, "reset-password", token);
  return commitForAccountUnchecked(ctx, link.email, [
    spendAccountLinkStep(ctx, link),
    proveAddressStep(ctx, link.email),
    replacePasswordStep(ctx, link.email, password),
    link.accountId !== null && forgiveGuessesStep(ctx, link.accountId),
  ]);
}

export async function signInByLink(ctx: Context, token: string): Promise<Account> {
  const link = await readLink(ctx, "sign-in", token);
  return commitForAccountUnchecked(ctx, link.email, [
    spendAccountLinkStep(ctx, link),
    proveAddressStep(ctx, link.email),
  ]);
}

/** A session alone must not be enough to take an account over. Commit the step that it returns. */
export async function confirmPasswordStep(
  ctx: Context,
  account: Account,
  currentPassword: string | undefined,
): Promise<Step> {
  if (account.passwordHash === null) return stillSignedInStep(account);
  if (currentPassword === undefined) {
    throw invalidField("currentPassword", "This is required.", "required");
  }
  const { email } = account;
  const { forgive } = await checkPassword(
    ctx,
    { email },
    currentPassword,
    accountRefusals.wrong_password,
  );
  await ctx.db.batch([forgive]);
  return stillSignedInStep(account);
}

interface PasswordChange {
  /** Not needed by an account that has no password yet. */
  currentPassword?: string | undefined;
  password: string;
  /** Ends the caller's own session too. */
  signOut?: boolean | undefined;
}

export async function changePassword(ctx: Context, change: PasswordChange): Promise<void> {
  const { account, sessionId } = requireSession(ctx);
  await ctx.db.batch([
    await confirmPasswordStep(ctx, account, change.currentPassword),
    replacePasswordStep(ctx, account.email, change.password, change.signOut ? null : sessionId),
    account.emailVerifiedAt !== null &&
      sendMailStep(ctx, { template: "password-changed", to: account.email, accountId: account.id }),
  ]);
}

import { eq } from "drizzle-orm";
import type { Step } from "../../platform/batch.ts";
import { normaliseEmail } from "../../platform/text.ts";
import { requireSession } from "../access/authorize.ts";
import type { Context } from "../context.ts";
import { readLink } from "../links/links.ts";
import { sendMail } from "../mail/send.ts";
import { invalidField } from "../refusals.ts";
import { throttleMail } from "../throttle/limits.ts";
import { cancelAccountLinks, mailAccountLink, spendAccountLink } from "./account-links.ts";
import { sessionsEnded, stillSignedIn } from "./end-sessions.ts";
import { hashNewPassword } from "./fields.ts";
import { checkPassword, forgiveGuesses } from "./log-in.ts";
import { addressProven, commitForAccount } from "./proof.ts";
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
    throttleMail(ctx, email),
    mailAccountLink(ctx, kind, email, undefined, page),
  ]);
}

/** Sets a password, and ends the sessions and links that were made before it. */
export function replacePassword(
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
    cancelAccountLinks(ctx, email, ["reset-password", "sign-in"]),
  ];
}

export async function resetPassword(
  ctx: Context,
  token: string,
  password: string,
): Promise<Account> {
  const link = await readLink(ctx, "reset-password", token);
  return commitForAccount(ctx, link.email, [
    spendAccountLink(ctx, link),
    addressProven(ctx, link.email),
    replacePassword(ctx, link.email, password),
    link.accountId !== null && forgiveGuesses(ctx, link.accountId),
  ]);
}

export async function signInByLink(ctx: Context, token: string): Promise<Account> {
  const link = await readLink(ctx, "sign-in", token);
  return commitForAccount(ctx, link.email, [
    spendAccountLink(ctx, link),
    addressProven(ctx, link.email),
  ]);
}

/** A session alone must not be enough to take an account over. Commit the step that it returns. */
export async function confirmPassword(
  ctx: Context,
  account: Account,
  currentPassword: string | undefined,
): Promise<Step> {
  if (account.passwordHash === null) return stillSignedIn(account);
  if (currentPassword === undefined) {
    throw invalidField("currentPassword", "This is required.", "required");
  }
  const { email } = account;
  const { forgive } = await checkPassword(ctx, { email }, currentPassword, "wrong_password");
  await ctx.db.batch([forgive]);
  return stillSignedIn(account);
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
    await confirmPassword(ctx, account, change.currentPassword),
    replacePassword(ctx, account.email, change.password, change.signOut ? null : sessionId),
    account.emailVerifiedAt !== null &&
      sendMail(ctx, { template: "password-changed", to: account.email, accountId: account.id }),
  ]);
}

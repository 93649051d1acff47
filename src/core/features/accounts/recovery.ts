import { eq, isNotNull, not, type SQL } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { anyOf, anyRow } from "../../../platform/sql.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import type { Context } from "../../kernel/context.ts";
import { readLink } from "../../kernel/links/links.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { requireSession } from "../../kernel/rights/authorize.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { aliasCosts, rationedMailStep } from "../../kernel/throttle/mail.ts";
import { ipOf } from "../../kernel/throttle/subjects.ts";
import { spendStep, throttleAllStep } from "../../kernel/throttle/throttle.ts";
import { sendMailStep } from "../../model/notify/mail.ts";
import { isKnownToStaff } from "../../model/registrations/ownership.ts";
import {
  cancelAccountLinksStep,
  mailAccountLinkStep,
  spendAccountLinkStep,
} from "./account-links.ts";
import { sessionsEnded, stillSignedInStep } from "./end-sessions.ts";
import { hashNewPassword } from "./fields.ts";
import { checkPassword, forgiveGuessesStep, passwordUseCosts } from "./log-in.ts";
import { commitForAccountUnchecked, proveAddressStep } from "./proof.ts";
import { accountRefusals } from "./refusals.ts";
import { type Account, accounts } from "./tables.ts";

const LINK_LIMITS = {
  "sign-in": [LIMITS.signInMailToAddressFromIp, LIMITS.signInMailToAddress],
  "reset-password": [LIMITS.resetMailToAddressFromIp, LIMITS.resetMailToAddress],
} as const;

/** Runs the same statements whether or not the address has an account, and never says which. */
export async function requestLink(
  ctx: Context,
  kind: "reset-password" | "sign-in",
  address: string,
  page?: string,
): Promise<void> {
  const email = normaliseEmail(address);
  const [fromThisIp, fromAnywhere] = LINK_LIMITS[kind];
  // Anyone can make accounts at an inbox's aliases, so those that nobody vouches for share a budget.
  const isTrusted = anyOf(isNotNull(accounts.emailVerifiedAt), isKnownToStaff);
  const isRationed = anyRow(accounts, eq(accounts.email, email), not(isTrusted));
  const mailStep = (hasRoom: SQL): Step =>
    mailAccountLinkStep(ctx, kind, email, anyOf(isTrusted, hasRoom), page);
  await ctx.db.batch([
    throttleAllStep(ctx, [
      [fromThisIp, `${email} ${ipOf(ctx)}`],
      [fromAnywhere, email],
      [LIMITS.signInMailFromIpDaily, ipOf(ctx)],
    ]),
    rationedMailStep(ctx, aliasCosts(email, LIMITS.signInMailToAliases), mailStep, isRationed),
  ]);
}

interface Replacement {
  keptSessionId?: string | null;
  /** Whoever holds an unproven account must not be able to void the links of the address's owner. */
  keepsLinks?: boolean;
}

/** Sets a password, and ends the sessions and links that were made before it. */
export function replacePasswordStep(
  ctx: Context,
  email: string,
  password: string,
  { keptSessionId = null, keepsLinks = false }: Replacement = {},
): Step {
  return [
    ctx.db
      .update(accounts)
      .set({ passwordHash: hashNewPassword(password), ...sessionsEnded(keptSessionId) })
      .where(eq(accounts.email, email)),
    !keepsLinks && cancelAccountLinksStep(ctx, email, ["reset-password", "sign-in"]),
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
  const { id, email } = account;
  const isProven = account.emailVerifiedAt !== null;
  const confirmed = await confirmPasswordStep(ctx, account, change.currentPassword);
  const keptSessionId = change.signOut ? null : sessionId;
  const noticeStep = (hasRoom: SQL): Step =>
    sendMailStep(ctx, { template: "password-changed", to: email, accountId: id }, hasRoom);
  await ctx.db.batch([
    confirmed,
    spendStep(ctx, passwordUseCosts(ctx, eq(accounts.id, id))),
    replacePasswordStep(ctx, email, change.password, { keptSessionId, keepsLinks: !isProven }),
    isProven && rationedMailStep(ctx, [[LIMITS.passwordNoticesToAddress, email]], noticeStep),
  ]);
}

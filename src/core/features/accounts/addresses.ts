import { eq, isNull, not } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { timeOfId } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { emailAddress } from "../../../platform/text.ts";
import { DAY, MINUTE } from "../../../platform/time.ts";
import type { Context } from "../../kernel/context.ts";
import { planLink, readLink, spendLinkStep } from "../../kernel/links/links.ts";
import { linkRefusals } from "../../kernel/links/refusals.ts";
import { invalidField, parseInput } from "../../kernel/refusals.ts";
import { requireSession } from "../../kernel/rights/authorize.ts";
import { throttleMailStep } from "../../kernel/throttle/mail.ts";
import { accountChangedStep } from "../../model/notify/account.ts";
import { sendMailStep } from "../../model/notify/mail.ts";
import { roleBindings } from "../access/tables.ts";
import {
  cancelAccountLinksStep,
  mailAccountLinkStep,
  spendAccountLinkStep,
} from "./account-links.ts";
import { inSameEpoch, stillSignedInStep } from "./end-sessions.ts";
import { namesMustBeFreeStep } from "./fields.ts";
import { rememberAddressStep } from "./former-addresses.ts";
import { leaveFiledBehindStep } from "./leave-behind.ts";
import { checkPassword } from "./log-in.ts";
import { cancelEmailChangeStep } from "./pending-address.ts";
import { commitForAccountUnchecked, proveAddressStep } from "./proof.ts";
import { confirmPasswordStep } from "./recovery.ts";
import { accountRefusals } from "./refusals.ts";
import { type Account, accounts } from "./tables.ts";

/** A link's token, and the password of someone who opened it where they are not signed in. */
interface Proof {
  token: string;
  password?: string | undefined;
}

async function checkIfGiven(
  ctx: Context,
  email: string,
  password: string | undefined,
): Promise<{ account?: Account; forgive?: Step }> {
  return password === undefined
    ? {}
    : checkPassword(ctx, { email }, password, accountRefusals.wrong_password);
}

export async function resendVerification(ctx: Context): Promise<void> {
  const { email, emailVerifiedAt } = requireSession(ctx).account;
  if (emailVerifiedAt !== null) throw accountRefusals.already_verified();
  await ctx.db.batch([
    throttleMailStep(ctx, email),
    mailAccountLinkStep(ctx, "verify-email", email),
  ]);
}

export async function verifyEmail(ctx: Context, { token, password }: Proof): Promise<Account> {
  const link = await readLink(ctx, "verify-email", token);
  const { account, forgive } = await checkIfGiven(ctx, link.email, password);
  return commitForAccountUnchecked(ctx, link.email, [
    forgive,
    spendAccountLinkStep(ctx, link),
    proveAddressStep(ctx, link.email, account),
  ]);
}

export const emailChangeSchema = z.strictObject({
  email: emailAddress,
  currentPassword: z.string().max(1024).optional(),
});

interface Options {
  orRecentSignIn?: boolean;
  refuseTaken?: boolean;
}

/** A sign-in this fresh can stand in for the password. */
const RECENT_SIGN_IN = 10 * MINUTE;

/** Nothing changes until the new address is proven. Only `refuseTaken` says whether it is free. */
export async function changeEmailStep(
  ctx: Context,
  input: z.input<typeof emailChangeSchema>,
  { orRecentSignIn = false, refuseTaken = false }: Options = {},
): Promise<Step> {
  const { account, sessionId } = requireSession(ctx);
  const { email, currentPassword } = parseInput(emailChangeSchema, input);
  if (email === account.email) throw invalidField("email", "This is your address already.");
  const isVouchedFor = orRecentSignIn && ctx.now - timeOfId(sessionId) < RECENT_SIGN_IN;
  const { ref, step } = planLink(ctx, {
    purpose: "change-email",
    email,
    accountId: account.id,
    data: { from: account.email, epoch: account.sessionEpoch },
    lifetimeMs: DAY,
  });
  return [
    isVouchedFor
      ? stillSignedInStep(account)
      : await confirmPasswordStep(ctx, account, currentPassword),
    refuseTaken &&
      guard(not(anyRow(accounts, eq(accounts.email, email))), accountRefusals.email_taken()),
    throttleMailStep(ctx, email),
    cancelEmailChangeStep(ctx, account.id),
    step,
    sendMailStep(ctx, { template: "change-email", to: email, link: ref, accountId: account.id }),
  ];
}

export async function requestEmailChange(
  ctx: Context,
  input: z.input<typeof emailChangeSchema>,
  options?: Options,
): Promise<void> {
  await ctx.db.batch([await changeEmailStep(ctx, input, options)]);
}

/**
 * The link stops working when the account's sessions are ended, so a squatter cannot save one for
 * later.
 */
export async function confirmEmailChange(
  ctx: Context,
  { token, password }: Proof,
): Promise<Account> {
  const { db } = ctx;
  const link = await readLink(ctx, "change-email", token);
  const { from, epoch } = link.data;
  const id = link.accountId ?? "";
  const { account, forgive } = await checkIfGiven(ctx, from, password);
  const isAsItWas = allOf(inSameEpoch({ id, sessionEpoch: epoch }), eq(accounts.email, from));
  const wasUnproven = anyRow(accounts, isAsItWas, isNull(accounts.emailVerifiedAt));
  return commitForAccountUnchecked(ctx, link.email, [
    forgive,
    spendLinkStep(ctx, link),
    guard(anyRow(accounts, isAsItWas), linkRefusals.invalid_link()),
    namesMustBeFreeStep(),
    // Roles that wait for the old address to be proven were meant for its owner.
    db.delete(roleBindings).where(allOf(eq(roleBindings.accountId, id), wasUnproven)),
    sendMailStep(ctx, { template: "email-changed", to: from, accountId: id }, not(wasUnproven)),
    cancelAccountLinksStep(ctx, from),
    cancelEmailChangeStep(ctx, id),
    rememberAddressStep(id),
    accountChangedStep(ctx, id),
    leaveFiledBehindStep(
      ctx,
      id,
      from,
      db.update(accounts).set({ email: link.email, emailVerifiedAt: null }).where(isAsItWas),
    ),
    proveAddressStep(ctx, link.email, account),
  ]);
}

import { eq, isNull, not } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../platform/batch.ts";
import { timeOfId } from "../../platform/ids.ts";
import { allOf, anyRow } from "../../platform/sql.ts";
import { emailAddress } from "../../platform/text.ts";
import { DAY, MINUTE } from "../../platform/time.ts";
import { requireSession } from "../access/authorize.ts";
import { roleBindings } from "../access/tables.ts";
import type { Context } from "../context.ts";
import { issueLink, readLink, spendLink } from "../links/links.ts";
import { sendMail } from "../mail/send.ts";
import { queuePersonSync } from "../mailing-lists/queue.ts";
import { invalidField, parseInput, Refusal } from "../refusals.ts";
import { throttleMail } from "../throttle/limits.ts";
import { cancelAccountLinks, mailAccountLink, spendAccountLink } from "./account-links.ts";
import { inSameEpoch, stillSignedIn } from "./end-sessions.ts";
import { namesMustBeFree } from "./fields.ts";
import { checkPassword } from "./log-in.ts";
import { addressProven, commitForAccount } from "./proof.ts";
import { confirmPassword } from "./recovery.ts";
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
  return password === undefined ? {} : checkPassword(ctx, { email }, password, "wrong_password");
}

export async function resendVerification(ctx: Context): Promise<void> {
  const { email, emailVerifiedAt } = requireSession(ctx).account;
  if (emailVerifiedAt !== null) throw new Refusal("already_verified");
  await ctx.db.batch([throttleMail(ctx, email), mailAccountLink(ctx, "verify-email", email)]);
}

export async function verifyEmail(ctx: Context, { token, password }: Proof): Promise<Account> {
  const link = await readLink(ctx, "verify-email", token);
  const { account, forgive } = await checkIfGiven(ctx, link.email, password);
  return commitForAccount(ctx, link.email, [
    forgive,
    spendAccountLink(ctx, link),
    addressProven(ctx, link.email, account),
  ]);
}

export const emailChangeSchema = z.strictObject({
  email: emailAddress,
  currentPassword: z.string().max(1024).optional(),
});

interface Manner {
  orRecentSignIn?: boolean;
  refuseTaken?: boolean;
}

/** A sign-in this fresh can stand in for the password. */
const RECENT_SIGN_IN = 10 * MINUTE;

/** Nothing changes until the new address is proven. Only `refuseTaken` says whether it is free. */
export async function planEmailChange(
  ctx: Context,
  input: z.input<typeof emailChangeSchema>,
  { orRecentSignIn = false, refuseTaken = false }: Manner = {},
): Promise<Step> {
  const { account, sessionId } = requireSession(ctx);
  const { email, currentPassword } = parseInput(emailChangeSchema, input);
  if (email === account.email) throw invalidField("email", "This is your address already.");
  const isVouchedFor = orRecentSignIn && ctx.now - timeOfId(sessionId) < RECENT_SIGN_IN;
  const { ref, step } = issueLink(ctx, {
    purpose: "change-email",
    email,
    accountId: account.id,
    data: { from: account.email, epoch: account.sessionEpoch },
    lifetimeMs: DAY,
  });
  return [
    isVouchedFor ? stillSignedIn(account) : await confirmPassword(ctx, account, currentPassword),
    refuseTaken &&
      guard(not(anyRow(accounts, eq(accounts.email, email))), new Refusal("email_taken")),
    throttleMail(ctx, email),
    step,
    sendMail(ctx, { template: "change-email", to: email, link: ref, accountId: account.id }),
  ];
}

export async function requestEmailChange(
  ctx: Context,
  input: z.input<typeof emailChangeSchema>,
  manner?: Manner,
): Promise<void> {
  await ctx.db.batch([await planEmailChange(ctx, input, manner)]);
}

/** The link dies with the sessions of its day, so a squatter cannot keep one for later. */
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
  return commitForAccount(ctx, link.email, [
    forgive,
    spendLink(ctx, link),
    guard(anyRow(accounts, isAsItWas), new Refusal("invalid_link")),
    namesMustBeFree(),
    // Roles that wait for the old address to be proven were meant for its owner.
    db.delete(roleBindings).where(allOf(eq(roleBindings.accountId, id), wasUnproven)),
    sendMail(ctx, { template: "email-changed", to: from, accountId: id }, not(wasUnproven)),
    cancelAccountLinks(ctx, from),
    db.update(accounts).set({ email: link.email, emailVerifiedAt: null }).where(isAsItWas),
    queuePersonSync(ctx, id),
    addressProven(ctx, link.email, account),
  ]);
}

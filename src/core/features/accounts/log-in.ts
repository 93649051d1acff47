import { eq, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import type { Context } from "../../kernel/context.ts";
import { type Refuse, refusals } from "../../kernel/refusals.ts";
import { ipOf, LIMITS } from "../../kernel/throttle/limits.ts";
import {
  clearThrottleStep,
  notThrottledStep,
  pseudonym,
  refundThrottleStep,
  throttleStep,
} from "../../kernel/throttle/throttle.ts";
import { hasUsername } from "./fields.ts";
import { passwordMatches } from "./passwords.ts";
import { accountRefusals } from "./refusals.ts";
import { type Account, accounts } from "./tables.ts";

export type AccountName = { email: string } | { username: string };

const fromThisIp = (ctx: Context, accountId: string | SQL): SQL =>
  sql`(${accountId} || ${pseudonym(ctx, ipOf(ctx))})`;

/** Lets the owner of an account, who has just shown who they are, try passwords again. */
export function forgiveGuessesStep(ctx: Context, accountId: string): Step {
  return [
    clearThrottleStep(ctx, LIMITS.guessesAtAccountFromIp, fromThisIp(ctx, accountId)),
    clearThrottleStep(ctx, LIMITS.guessesAtAccount, sql`${accountId}`),
  ];
}

/**
 * Checks a guess, in the same way whether or not the account exists. Only wrong guesses count
 * against the account, so any number of right ones may come at once. The caller commits `forgive`
 * ahead of anything else that can refuse: if parallel guesses have used a limit up, it refuses the
 * right guess just like the wrong ones.
 */
export async function checkPassword(
  ctx: Context,
  name: AccountName,
  password: string,
  refuse: Refuse,
): Promise<{ account: Account; forgive: Step }> {
  const typed = normaliseEmail("email" in name ? name.email : name.username);
  const isNamed = "email" in name ? eq(accounts.email, typed) : hasUsername(name.username);
  // An account has one counter under both of its names, and an unknown name has one of its own.
  const target = sql`coalesce((select id from ${accounts} where ${isNamed}), ${pseudonym(ctx, typed)})`;
  const eachLimitStep = (step: typeof throttleStep): Step => [
    step(ctx, LIMITS.guessesAtAccountFromIp, fromThisIp(ctx, target)),
    step(ctx, LIMITS.guessesAtAccount, target),
  ];
  const [, , [account]] = await ctx.db.batch([
    eachLimitStep(notThrottledStep),
    // Counted ahead, because it also bounds the hashing that one IP address can cause.
    throttleStep(ctx, LIMITS.guessesFromIp, ipOf(ctx)),
    ctx.db.select().from(accounts).where(isNamed),
  ]);
  if (!passwordMatches(password, account?.passwordHash) || !account) {
    await ctx.db.batch([eachLimitStep(throttleStep)]);
    throw refuse();
  }
  const refund = refundThrottleStep(ctx, LIMITS.guessesFromIp, ipOf(ctx));
  return {
    account,
    forgive: [eachLimitStep(notThrottledStep), forgiveGuessesStep(ctx, account.id), refund],
  };
}

/** The account whose password this is, to pass to `startSessionUnchecked`. */
export async function logIn(ctx: Context, name: AccountName, password: string): Promise<Account> {
  const { account, forgive } = await checkPassword(
    ctx,
    name,
    password,
    accountRefusals.invalid_credentials,
  );
  await ctx.db.batch([forgive]);
  if (account.bannedAt !== null) throw refusals.account_banned();
  return account;
}

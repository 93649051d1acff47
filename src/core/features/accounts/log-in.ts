import { eq, isNotNull, ne, not, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import type { Context } from "../../kernel/context.ts";
import { type Refuse, refusals } from "../../kernel/refusals.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { ipOf } from "../../kernel/throttle/subjects.ts";
import {
  type Cost,
  clearThrottleStep,
  notThrottledStep,
  pseudonym,
  refundThrottleStep,
  throttleAllStep,
  throttleStep,
} from "../../kernel/throttle/throttle.ts";
import { roleBindings } from "../access/tables.ts";
import { hasUsername } from "./fields.ts";
import { passwordMatches } from "./passwords.ts";
import { accountRefusals } from "./refusals.ts";
import { type Account, accounts } from "./tables.ts";

export type AccountName = { email: string } | { username: string };

const fromThisIp = (ctx: Context, accountId: string | SQL): SQL =>
  sql`(${accountId} || ${pseudonym(ctx, ipOf(ctx))})`;

/** What one hash of the right password, or of a new one, costs the account that `isIt` matches. */
export function passwordUseCosts(ctx: Context, isIt: SQL): Cost[] {
  // Staff's scripts may sign in for every call. A role waits until the address is proven.
  const isStaff = allOf(
    isNotNull(accounts.emailVerifiedAt),
    anyRow(roleBindings, eq(roleBindings.accountId, accounts.id), ne(roleBindings.role, "hacker")),
  );
  const spender = sql`ifnull((select ${accounts.id} || (${accounts.emailVerifiedAt} is null)
    from ${accounts} where ${isIt}), '')`;
  return [
    [LIMITS.passwordUsesByAccount, spender, not(anyRow(accounts, isIt, isStaff))],
    [LIMITS.passwordUsesByStaff, spender, anyRow(accounts, isIt, isStaff)],
    [LIMITS.passwordUsesFromIp, ipOf(ctx)],
  ];
}

/** Lets the owner of an account, who has just shown who they are, try passwords again. */
export function forgiveGuessesStep(ctx: Context, accountId: string): Step {
  return [
    clearThrottleStep(ctx, LIMITS.guessesAtAccountFromIp, fromThisIp(ctx, accountId)),
    clearThrottleStep(ctx, LIMITS.guessesAtAccount, sql`${accountId}`),
  ];
}

/**
 * Checks a guess, in the same way whether or not the account exists. Right and wrong ones have
 * budgets apart, so that a stranger cannot spend the owner's. The caller commits `forgive`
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
  const guesses: Cost[] = [
    [LIMITS.guessesAtAccountFromIp, fromThisIp(ctx, target)],
    [LIMITS.guessesAtAccount, target],
  ];
  const uses = passwordUseCosts(ctx, isNamed);
  const [, , [account]] = await ctx.db.batch([
    notThrottledStep(ctx, [...guesses, ...uses]),
    // Counted ahead, because it also bounds the hashing that one IP address can cause.
    throttleStep(ctx, LIMITS.guessesFromIp, ipOf(ctx)),
    ctx.db.select().from(accounts).where(isNamed),
  ]);
  if (!passwordMatches(password, account?.passwordHash) || !account) {
    await ctx.db.batch([throttleAllStep(ctx, guesses)]);
    throw refuse();
  }
  const forgive = [
    notThrottledStep(ctx, guesses),
    throttleAllStep(ctx, uses),
    forgiveGuessesStep(ctx, account.id),
    refundThrottleStep(ctx, LIMITS.guessesFromIp, ipOf(ctx)),
  ];
  return { account, forgive };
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

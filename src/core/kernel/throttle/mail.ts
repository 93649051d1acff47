// The budgets on mail that someone who is not staff can cause. Anyone can spend an address's budget,
// so running out of it refuses only a request that is for the mail alone. Other acts go on unmailed.
import type { SQL } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { mailboxOf, normaliseEmail } from "../../../platform/text.ts";
import type { Context } from "../context.ts";
import { LIMITS, type Limit } from "./limits.ts";
import { ipOf, spenderOf } from "./subjects.ts";
import { type Cost, hasRoomSql, notThrottledStep, spendStep, throttleAllStep } from "./throttle.ts";

/** A tag after a plus, and dots at Gmail, give one inbox any number of addresses. */
export function aliasCosts(to: string, limit: Limit = LIMITS.mailToAliases): Cost[] {
  const address = normaliseEmail(to);
  const [name = "", host = ""] = mailboxOf(address).split("@");
  const isGmail = ["gmail.com", "googlemail.com"].includes(host);
  const inbox = isGmail ? `${name.replaceAll(".", "")}@gmail.com` : `${name}@${host}`;
  return inbox === address ? [] : [[limit, inbox]];
}

export function recipientCosts(to: string, limit: Limit = LIMITS.mailToAddress): Cost[] {
  return [[limit, normaliseEmail(to)], ...aliasCosts(to)];
}

export function networkCosts(ctx: Context): Cost[] {
  return [
    [LIMITS.mailFromIp, ipOf(ctx)],
    [LIMITS.mailFromIpDaily, ipOf(ctx)],
  ];
}

export function accountCosts({ caller }: Context): Cost[] {
  return "account" in caller ? [[LIMITS.mailByAccount, spenderOf(caller.account)]] : [];
}

/** For a request that is for the mail alone, to an address of the caller's choosing. */
export function throttleMailStep(ctx: Context, to: string, limit?: Limit): Step {
  return throttleAllStep(
    ctx,
    [recipientCosts(to, limit), accountCosts(ctx), networkCosts(ctx)].flat(),
  );
}

/** For mail that comes with an act. `mailStep` must send only if the condition that it is given holds. */
export function rationedMailStep(
  ctx: Context,
  costs: readonly Cost[],
  mailStep: (hasRoom: SQL) => Step,
  isDue?: SQL,
): Step {
  return [mailStep(hasRoomSql(ctx, costs)), spendStep(ctx, costs, isDue)];
}

/** What a mail to the caller's own address spends. */
export function ownMailCosts(ctx: Context): Cost[] {
  if (!("account" in ctx.caller)) return [];
  const { email, emailVerifiedAt } = ctx.caller.account;
  // By address, so that erasing the account and signing up again starts no new budget.
  const holder = emailVerifiedAt === null ? `unproven ${email}` : email;
  return [[LIMITS.mailToOwnAddress, holder]];
}

/** For an act that undoes one that was mailed, and so could go on for ever. */
export function mayMailOwnAddressStep(ctx: Context): Step {
  return notThrottledStep(ctx, ownMailCosts(ctx));
}

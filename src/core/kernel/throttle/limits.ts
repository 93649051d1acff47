import type { Step } from "../../../platform/batch.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import { HOUR, MINUTE } from "../../../platform/time.ts";
import type { Context } from "../context.ts";
import { accountIdOf } from "../rights/caller.ts";
import { type Limit, throttleAllStep } from "./throttle.ts";

/** A whole venue shares one IP address: a thousand people, with five tries each. */
const VENUE = 5000;

export const LIMITS = {
  // The tight limit is per IP address, so that one stranger cannot lock an account's owner out.
  guessesAtAccountFromIp: { name: "guess-account-ip", most: 10, windowMs: 15 * MINUTE },
  guessesAtAccount: { name: "guess-account", most: 30, windowMs: 15 * MINUTE },
  guessesFromIp: { name: "guess-ip", most: VENUE, windowMs: 15 * MINUTE },
  signUpsFromIp: { name: "sign-up-ip", most: VENUE, windowMs: HOUR },
  providerFlowsFromIp: { name: "provider-flow-ip", most: VENUE, windowMs: 15 * MINUTE },
  mailToAddress: { name: "mail-address", most: 5, windowMs: HOUR },
  mailByAccount: { name: "mail-account", most: 10, windowMs: HOUR },
  mailFromIp: { name: "mail-ip", most: VENUE, windowMs: HOUR },
  subscriptionsFromIp: { name: "subscribe-ip", most: VENUE, windowMs: HOUR },
  publicCountsFromIp: { name: "count-ip", most: VENUE, windowMs: HOUR },
  costlyReadsByAccount: { name: "read-account", most: 300, windowMs: HOUR },
  costlyReadsFromIp: { name: "read-ip", most: VENUE, windowMs: HOUR },
  sessionsEndedByAccount: { name: "end-session", most: 100, windowMs: HOUR },
  ownDataByAccount: { name: "own-data", most: 30, windowMs: HOUR },
  setupsFromIp: { name: "setup-ip", most: 10, windowMs: 15 * MINUTE },
} as const satisfies Record<string, Limit>;

export const ipOf = ({ client }: Context): string => client.ip ?? "unknown";

/** For any mail that a caller who is not staff can have sent to an address of their choosing. */
export function throttleMailStep(ctx: Context, to: string): Step {
  const accountId = accountIdOf(ctx.caller);
  const counts: [Limit, string][] = [
    [LIMITS.mailToAddress, normaliseEmail(to)],
    [LIMITS.mailFromIp, ipOf(ctx)],
  ];
  if (accountId !== null) counts.push([LIMITS.mailByAccount, accountId]);
  return throttleAllStep(ctx, counts);
}

// Whose budget an act comes out of.
import type { Account } from "../../features/accounts/tables.ts";
import type { Context } from "../context.ts";

/** One connection has a whole /64 of IPv6 addresses, so only the first four groups count. */
function networkOf(ip: string): string {
  if (!ip.includes(":") || ip.includes(".")) return ip;
  const [head = [], tail = []] = ip.split("::").map((half) => half.split(":").filter(Boolean));
  const zeros = Array<string>(Math.max(0, 8 - head.length - tail.length)).fill("0");
  const groups = [...head, ...zeros, ...tail].slice(0, 4);
  return groups.map((group) => Number.parseInt(group, 16)).join(":");
}

export const ipOf = ({ client }: Context): string => networkOf(client.ip ?? "unknown");

/** Whoever holds an unproven account may not be its owner, who must find the budget unspent. */
export function spenderOf({
  id,
  emailVerifiedAt,
}: Pick<Account, "id" | "emailVerifiedAt">): string {
  return emailVerifiedAt === null ? `unproven ${id}` : id;
}

/** Made-up accounts cost nothing, so those with a proven address share their IP's budget apart. */
export function crowdOf(ctx: Context): string {
  const isProven = "account" in ctx.caller && ctx.caller.account.emailVerifiedAt !== null;
  return `${isProven ? "proven" : "unproven"} ${ipOf(ctx)}`;
}

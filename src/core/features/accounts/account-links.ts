import { eq, inArray, isNull, type SQL } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { DAY, HOUR, MINUTE } from "../../../platform/time.ts";
import type { Context } from "../../kernel/context.ts";
import { type Link, planLink, spendLinkStep } from "../../kernel/links/links.ts";
import { linkRefusals } from "../../kernel/links/refusals.ts";
import { links } from "../../kernel/links/tables.ts";
import { refusals } from "../../kernel/refusals.ts";
import { networkCosts, rationedMailStep, recipientCosts } from "../../kernel/throttle/mail.ts";
import { accountIdAt } from "../../model/addresses/account.ts";
import { sendMailStep } from "../../model/notify/mail.ts";
import { accounts } from "./tables.ts";

/** The mails that carry a link into the account at their address, by template. */
const MAILS = {
  "verify-email": { purpose: "verify-email", lifetimeMs: 3 * DAY },
  "reset-password": { purpose: "reset-password", lifetimeMs: 3 * HOUR },
  "claim-account": { purpose: "reset-password", lifetimeMs: DAY },
  "sign-in": { purpose: "sign-in", lifetimeMs: 30 * MINUTE },
} as const;

type Purpose = (typeof MAILS)[keyof typeof MAILS]["purpose"];

const PURPOSES: Purpose[] = ["verify-email", "reset-password", "sign-in"];

/** Mails a link if the address has an account that is not banned and that meets `only`. */
export function mailAccountLinkStep(
  runtime: Runtime,
  template: keyof typeof MAILS,
  email: string,
  only?: SQL,
  page?: string,
): Step {
  const accountId = accountIdAt(email);
  const isDue = anyRow(accounts, eq(accounts.email, email), isNull(accounts.bannedAt), only);
  const { ref, step } = planLink(
    runtime,
    { ...MAILS[template], email, accountId, data: {}, page },
    isDue,
  );
  return [step, sendMailStep(runtime, { template, to: email, link: ref, accountId }, isDue)];
}

/** `mailAccountLinkStep` beside an act that a stranger can repeat. Past a budget, no mail goes. */
export function offerAccountLinkStep(
  ctx: Context,
  template: "verify-email" | "claim-account",
  email: string,
): Step {
  return rationedMailStep(ctx, [...recipientCosts(email), ...networkCosts(ctx)], (hasRoom) =>
    mailAccountLinkStep(ctx, template, email, hasRoom),
  );
}

export function notBannedStep(email: string): Step {
  return guard(
    anyRow(accounts, eq(accounts.email, email), isNull(accounts.bannedAt)),
    refusals.account_banned(),
  );
}

/** Uses the link up, provided that its address still belongs to the account that it was sent for. */
export function spendAccountLinkStep(runtime: Runtime, link: Link<Purpose>): Step {
  return [
    spendLinkStep(runtime, link),
    guard(
      anyRow(accounts, eq(accounts.email, link.email), eq(accounts.id, link.accountId ?? "")),
      linkRefusals.invalid_link(),
    ),
    notBannedStep(link.email),
  ];
}

/** Ends links that were mailed to an address and lead into its account. */
export function cancelAccountLinksStep(
  { db }: Runtime,
  email: string,
  purposes: Purpose[] = PURPOSES,
): Step {
  return db.delete(links).where(allOf(eq(links.email, email), inArray(links.purpose, purposes)));
}

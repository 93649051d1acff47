import { eq, inArray, isNull, type SQL } from "drizzle-orm";
import { guard, type Step } from "../../platform/batch.ts";
import type { Runtime } from "../../platform/runtime.ts";
import { allOf, anyRow } from "../../platform/sql.ts";
import { DAY, HOUR, MINUTE } from "../../platform/time.ts";
import { issueLink, type Link, spendLink } from "../links/links.ts";
import { links } from "../links/tables.ts";
import { sendMail } from "../mail/send.ts";
import { Refusal } from "../refusals.ts";
import { accountIdAt } from "./ensure.ts";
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
export function mailAccountLink(
  runtime: Runtime,
  template: keyof typeof MAILS,
  email: string,
  only?: SQL,
  page?: string,
): Step {
  const accountId = accountIdAt(email);
  const isDue = anyRow(accounts, eq(accounts.email, email), isNull(accounts.bannedAt), only);
  const { ref, step } = issueLink(
    runtime,
    { ...MAILS[template], email, accountId, data: {}, page },
    isDue,
  );
  return [step, sendMail(runtime, { template, to: email, link: ref, accountId }, isDue)];
}

export function notBanned(email: string): Step {
  return guard(
    anyRow(accounts, eq(accounts.email, email), isNull(accounts.bannedAt)),
    new Refusal("account_banned"),
  );
}

/** Uses the link up, provided that its address still belongs to the account that it was sent for. */
export function spendAccountLink(runtime: Runtime, link: Link<Purpose>): Step {
  return [
    spendLink(runtime, link),
    guard(
      anyRow(accounts, eq(accounts.email, link.email), eq(accounts.id, link.accountId ?? "")),
      new Refusal("invalid_link"),
    ),
    notBanned(link.email),
  ];
}

/** Ends links that were mailed to an address and lead into its account. */
export function cancelAccountLinks(
  { db }: Runtime,
  email: string,
  purposes: Purpose[] = PURPOSES,
): Step {
  return db.delete(links).where(allOf(eq(links.email, email), inArray(links.purpose, purposes)));
}

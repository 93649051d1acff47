import { eq, isNotNull, isNull, not, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf, inList, insertSelect } from "../../../platform/sql.ts";
import { accounts, formerAddresses } from "./tables.ts";

/** Goes before a write that gives the account another address. */
export function rememberAddressStep(accountId: string): Step {
  return insertSelect(
    formerAddresses,
    { accountId: accounts.id, email: accounts.email, unproven: isNull(accounts.emailVerifiedAt) },
    sql`from ${accounts} where ${eq(accounts.id, accountId)} on conflict do nothing`,
  );
}

/** A subquery for the `email` of every address that the accounts have had, unless it is now another's. */
export function addressesEverHeld(accountIds: readonly string[], { provenOnly = false } = {}): SQL {
  const isPresent = allOf(
    inList(accounts.id, accountIds),
    provenOnly ? isNotNull(accounts.emailVerifiedAt) : undefined,
  );
  const isFormer = allOf(
    inList(formerAddresses.accountId, accountIds),
    provenOnly ? not(formerAddresses.unproven) : undefined,
  );
  return sql`(select email from ${accounts} where ${isPresent}
    union select email from ${formerAddresses} where ${isFormer}
      and not exists (select 1 from ${accounts} as holder where holder.email = ${formerAddresses.email}))`;
}

import { type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import { accounts } from "../../features/accounts/tables.ts";

/** The id of the account at an address, or null, for use inside a statement. */
export function accountIdAt(email: string): SQL<string> {
  return sql`(select id from ${accounts} where email = ${normaliseEmail(email)})`;
}

/** Makes an account with no way to sign in, unless the address has one, which it leaves alone. */
export function ensureAccountStep({ db, now }: Runtime, email: string): Step {
  return db
    .insert(accounts)
    .values({ id: newId(now), email: normaliseEmail(email), createdAt: now })
    .onConflictDoNothing();
}

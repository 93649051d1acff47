// Anyone can sign up with another's address, and staff can file a registration under any address.
// So a filed registration opens only to a confirmed account, and opens no account to staff.

import { eq, isNotNull, type SQL, sql } from "drizzle-orm";
import { anyRow } from "../../../platform/sql.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { registrations } from "./tables.ts";

const isHolderConfirmed = anyRow(
  accounts,
  eq(accounts.id, registrations.accountId),
  isNotNull(accounts.emailVerifiedAt),
);

/**
 * The `filed` of the row of `registrations` in scope once a file has written `folded`, its new
 * folded answers, into it. A file finds the row by address alone. It may be about the address's
 * real owner if the row is only a draft, or names someone else.
 */
export function filedAfterImportSql(folded: SQL): SQL {
  const differs = (key: string): SQL =>
    sql`coalesce(${registrations.foldedAnswers} ->> ${key} <> ${folded} ->> ${key}, 0)`;
  return sql`(${registrations.filed} or (not ${isHolderConfirmed}
    and (${registrations.submittedAt} is null or ${differs("firstName")} or ${differs("lastName")})))`;
}

import { type SQL, sql } from "drizzle-orm";
import { type Registration, registrations } from "./tables.ts";

type Consent = Pick<Registration, "answers" | "submittedAt" | "withdrawnAt" | "deletedAt">;

/** Whether sponsors may reach this person. A draft is not yet consent, and a withdrawal ends it. */
export function sharesWithSponsors(registration: Consent): boolean {
  const { answers, submittedAt, withdrawnAt, deletedAt } = registration;
  const stands = submittedAt !== null && withdrawnAt === null && deletedAt === null;
  return stands && answers.shareWithSponsors === true;
}

/** `sharesWithSponsors` for the row of `registrations` in scope. Never null. */
export const sharesWithSponsorsSql: SQL = sql`(${registrations.submittedAt} is not null
  and ${registrations.withdrawnAt} is null and ${registrations.deletedAt} is null
  and json_type(${registrations.answers}, '$.shareWithSponsors') is 'true')`;

import { type SQL, sql } from "drizzle-orm";
import { allOf } from "../../../platform/sql.ts";
import { type FormsOccasion, isAskedOf, isKeyAskedSql } from "../forms/asked.ts";
import { formByKey } from "../forms/rights.ts";
import { type Registration, registrations } from "./tables.ts";

type Consent = Pick<Registration, "form" | "answers" | "submittedAt" | "withdrawnAt" | "deletedAt">;

/**
 * Whether sponsors may reach this person. A draft is not yet consent, and a withdrawal ends it. So
 * does no longer being asked, since the person then cannot take it back.
 */
export function sharesWithSponsors(occasion: FormsOccasion, registration: Consent): boolean {
  const { answers, submittedAt, withdrawnAt, deletedAt } = registration;
  const stands = submittedAt !== null && withdrawnAt === null && deletedAt === null;
  if (!stands || answers.shareWithSponsors !== true) return false;
  const form = formByKey(occasion.event, registration.form);
  const question = form.questions.find(({ key }) => key === "shareWithSponsors");
  return !question || isAskedOf(occasion, form, question, answers);
}

/** `sharesWithSponsors` for the row of `registrations` in scope. Never null. */
export function sharedWithSponsorsSql(occasion: FormsOccasion): SQL {
  return allOf(
    sql`(${registrations.submittedAt} is not null
      and ${registrations.withdrawnAt} is null and ${registrations.deletedAt} is null
      and json_type(${registrations.answers}, '$.shareWithSponsors') is 'true')`,
    isKeyAskedSql(occasion, "shareWithSponsors"),
  );
}

import { madeUpAnswers } from "../../src/local/demo/people.ts";
import { accountIdOf, emailOf, registrationIdOf, tokenFor } from "../support/people.ts";

export interface Person {
  accountId: string;
  registrationId: string;
  email: string;
  token: string;
}

const OFFERED = `decision = 'accepted', released_decision = 'accepted', holds_seat = 1,
  released_at = created_at`;

/** The facts that put a seeded applicant, or one whom a burst has used, into each state. */
export const COHORTS = {
  drafting: "submitted_at = null",
  offered: `${OFFERED}, rsvp = null, rsvp_at = null`,
  confirmed: `${OFFERED}, rsvp = 'yes', rsvp_at = created_at, checked_in_at = null`,
};

export type Cohort = keyof typeof COHORTS;

/** Different people for each cohort, spread over the whole table. None is a minor. */
export function membersOf(cohort: Cohort, count: number, size: number): Promise<Person[]> {
  const names = Object.keys(COHORTS);
  const numbers = Array.from({ length: count }, (_, index) => {
    const first = index * Math.floor(size / count);
    const adults = Array.from({ length: 2 * names.length }, (_, offset) => first + offset).filter(
      (number) => !madeUpAnswers(number, [""]).guardianEmail,
    );
    return adults[names.indexOf(cohort)] ?? first;
  });
  return Promise.all(
    numbers.map(async (number) => ({
      accountId: accountIdOf(number),
      registrationId: registrationIdOf(number),
      email: emailOf(number),
      token: await tokenFor(accountIdOf(number)),
    })),
  );
}

import { accessTokens } from "../../src/core/model/identify/access-tokens.ts";
import { DAY } from "../../src/platform/time.ts";
import { SETTINGS } from "./server.ts";

const idIn = (series: string, number: number): string =>
  `01900000000${series}${number.toString(16).padStart(12, "0")}`;

/** Applicants are numbered from 0, and their ids sort by number. */
export const accountIdOf = (number: number): string => idIn("a", number);
export const registrationIdOf = (number: number): string => idIn("b", number);
export const emailOf = (number: number): string => `applicant${number}@example.com`;

/** Their accounts' ids, by the role that each holds for the whole deployment. */
export const STAFF = { admin: idIn("c", 0), organizer: idIn("c", 1), volunteer: idIn("c", 2) };

/** An access token as a sign-in would give, without the password hash that one costs. */
export function tokenFor(accountId: string): Promise<string> {
  const now = Date.now();
  const claims = { sub: accountId, sid: accountId, epoch: 0 };
  return accessTokens.sign({ settings: SETTINGS, now }, claims, now + DAY);
}

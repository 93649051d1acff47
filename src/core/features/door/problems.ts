import type { Refusal, Refuse } from "../../kernel/refusals.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import type { Status } from "../../model/registrations/status.ts";
import { doorRefusals } from "./refusals.ts";

/**
 * The statuses that can keep someone out. One that was missing here would not refuse a live scan.
 * A status never shows an unreleased decision.
 */
const STATUS_REASONS = {
  draft: "Their application was never submitted.",
  submitted: "Their application has no decision yet.",
  withdrawn: "They withdrew.",
  accepted: "They were accepted but have not confirmed.",
  waitlisted: "They are on the waitlist.",
  rejected: "They were not accepted.",
  expired: "Their offer expired.",
  declined: "They declined their place.",
} as const satisfies Record<Exclude<Status, "confirmed" | "checkedIn">, string>;

const OTHER_PROBLEMS = {
  invalidTicket: doorRefusals.invalid_ticket,
  unknownPerson: registrationRefusals.registration_not_found,
  notCheckedIn: doorRefusals.not_checked_in,
  limitReached: doorRefusals.scan_limit_reached,
} satisfies Record<string, Refuse>;

/** Why someone may not pass. Online it refuses the scan; offline it is too late, so it flags it. */
export type Problem = keyof typeof STATUS_REASONS | keyof typeof OTHER_PROBLEMS;

export const PROBLEMS = Object.keys({ ...STATUS_REASONS, ...OTHER_PROBLEMS }) as Problem[];

const isStatus = (problem: Problem): problem is keyof typeof STATUS_REASONS =>
  problem in STATUS_REASONS;

export function refusalFor(problem: Problem): Refusal {
  if (!isStatus(problem)) return OTHER_PROBLEMS[problem]();
  const message = STATUS_REASONS[problem];
  return doorRefusals.not_admissible({
    message,
    errors: [{ field: "status", code: problem, message }],
  });
}

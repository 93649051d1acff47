import type { Action } from "./actions.ts";
import { type Actor, can } from "./authorize.ts";
import { all } from "./grants.ts";

const CHANGES_OTHERS: readonly Action[] = [
  "accounts:manage",
  "registrations:write",
  "registrations:import",
  "registrations:delete",
  "decisions:write",
  "decisions:release",
  "rsvp:write",
  "teams:write",
  "door:manage",
];

/** They change other people's registrations, by the thousand, so an applicant's budgets are off. */
export function managesRegistrations(actor: Actor): boolean {
  return CHANGES_OTHERS.some((action) => can(actor, all(action)));
}

/** Someone has given them a right over other people's records, at some event. */
export function isStaff({ caller }: Actor): boolean {
  if (!("roles" in caller)) return caller.kind === "system";
  return caller.roles.some(({ grants }) => grants.some(({ reach }) => reach === "all"));
}

import { ACTION_NAMES, ORGANIZER_ACTIONS } from "./actions.ts";
import { all, type Grant, self } from "./grants.ts";

export const BUILT_IN_ROLES = {
  /** Everyone who is signed in holds this one without a binding, which is what lets them apply. */
  hacker: [
    self("accounts:read"),
    self("roles:read"),
    self("registrations:read"),
    self("registrations:write"),
    self("teams:read"),
    self("teams:write"),
    self("rsvp:write"),
    self("tickets:read"),
    self("projects:read"),
    self("projects:write"),
    self("phases:read"),
  ],
  volunteer: [all("door:scan")],
  reviewer: [all("reviews:write")],
  judge: [all("judging:judge"), all("projects:read")],
  mentor: [all("teams:read"), all("projects:read")],
  sponsor: [all("registrations:read-shared")],
  organizer: ORGANIZER_ACTIONS.map(all),
  /** Nobody grants a right that they lack, so an action that the admin lacked could never be given. */
  admin: ACTION_NAMES.map(all),
} as const satisfies Record<string, readonly Grant[]>;

export type BuiltInRole = keyof typeof BUILT_IN_ROLES;

export function isBuiltInRole(name: string): name is BuiltInRole {
  return Object.hasOwn(BUILT_IN_ROLES, name);
}

/** These became built in after deployments could define their own, so a custom role of the name wins. */
const REPLACEABLE: readonly string[] = ["reviewer"] satisfies BuiltInRole[];

export function isReplaceableRole(name: string): boolean {
  return REPLACEABLE.includes(name);
}

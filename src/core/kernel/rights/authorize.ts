import type { Account } from "../../features/accounts/tables.ts";
import { refusals } from "../refusals.ts";
import type { Action } from "./actions.ts";
import { accountIdOf, type Caller, type HeldRole, type SessionCaller } from "./caller.ts";
import { all, covers, type Grant, self } from "./grants.ts";

/** Rights are judged at `event` where there is one, and otherwise for the whole deployment. */
export interface Actor {
  caller: Caller;
  event?: { id: string } | undefined;
}

/**
 * Who may call a route: anyone, anyone with a credential, a signed-in person (no API token), or
 * whoever holds one of the listed grants.
 */
export type Access = "public" | "signed-in" | "session" | readonly [Grant, ...Grant[]];

export function rolesAt(roles: readonly HeldRole[], event: Actor["event"]): HeldRole[] {
  return roles.filter(({ eventId }) => eventId === null || eventId === event?.id);
}

function allow(roles: readonly HeldRole[], event: Actor["event"], needed: Grant): boolean {
  return rolesAt(roles, event).some(({ grants }) => covers(grants, needed));
}

export function can({ caller, event }: Actor, needed: Grant): boolean {
  switch (caller.kind) {
    case "stranger":
      return false;
    case "system":
      return true;
    case "session":
      return allow(caller.roles, event, needed);
    case "token":
      return allow(caller.roles, event, needed) && allow(caller.makerRoles, event, needed);
  }
}

/** Refuses unless the caller holds at least one of the grants. */
export function authorize(actor: Actor, ...anyOf: readonly [Grant, ...Grant[]]): void {
  if (anyOf.some((grant) => can(actor, grant))) return;
  if (actor.caller.kind === "stranger") throw refusals[actor.caller.cause]();
  const needed = anyOf.map(({ action, reach }) => `${action} (${reach})`).join(" or ");
  throw refusals.forbidden({ message: `This needs the right ${needed}.` });
}

/** For acts that reach beyond one event, which a role bound to an event never allows. */
export function authorizeDeployment({ caller }: Actor, needed: Grant): void {
  authorize({ caller }, needed);
}

/** Refuses unless the caller may do `action` to a record that belongs to `ownerId`. */
export function authorizeOver(actor: Actor, action: Action, ownerId: string): void {
  authorize(actor, accountIdOf(actor.caller) === ownerId ? self(action) : all(action));
}

export function requireAccount({ caller }: Actor): Account {
  if ("account" in caller) return caller.account;
  throw refusals[caller.kind === "stranger" ? caller.cause : "unauthenticated"]();
}

export function requireSession(actor: Actor): SessionCaller {
  requireAccount(actor);
  if (actor.caller.kind !== "session") throw refusals.session_required();
  return actor.caller;
}

export function enforceAccess(actor: Actor, access: Access): void {
  if (access === "public") return;
  if (access === "signed-in") requireAccount(actor);
  else if (access === "session") requireSession(actor);
  else authorize(actor, ...access);
}

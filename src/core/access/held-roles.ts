import { type SQL, sql } from "drizzle-orm";
import { parsedJson } from "../../platform/sql.ts";
import { type Account, accounts } from "../accounts/tables.ts";
import { BUILT_IN_ROLES, isBuiltInRole } from "./built-in-roles.ts";
import type { HeldRole } from "./caller.ts";
import type { Grant } from "./grants.ts";
import { apiTokens, customRoles, roleBindings } from "./tables.ts";

interface StoredRole {
  role: string;
  eventId: string | null;
  grants: Grant[] | null;
}

const rolesJson = (role: SQL, eventId: SQL, source: SQL): SQL<StoredRole[]> =>
  parsedJson(sql`(
    select json_group_array(json_object('role', ${role}, 'eventId', ${eventId}, 'grants',
      json((select ${customRoles.grants} from ${customRoles} where ${customRoles.name} = ${role}))))
    from ${source})`);

/** A column for a read of `accounts`. */
export const boundRoles = rolesJson(
  sql`${roleBindings.role}`,
  sql`${roleBindings.eventId}`,
  sql`${roleBindings} where ${roleBindings.accountId} = ${accounts.id}`,
);

/** A column for a read of `api_tokens`. */
export const tokenRoles = rolesJson(
  sql`chosen.value`,
  sql`${apiTokens.eventId}`,
  sql`json_each(${apiTokens.roles}) as chosen`,
);

export function withGrants({ role, eventId, grants }: StoredRole): HeldRole {
  return { role, eventId, grants: isBuiltInRole(role) ? BUILT_IN_ROLES[role] : (grants ?? []) };
}

/** A role is meant for whoever owns the address, so it waits until the address has been proven. */
export function rolesOfPerson({ emailVerifiedAt }: Account, bound: StoredRole[]): HeldRole[] {
  const inForce = emailVerifiedAt === null ? [] : bound;
  return [{ role: "hacker", eventId: null, grants: null }, ...inForce].map(withGrants);
}

import { type SQL, sql } from "drizzle-orm";
import { parsedJson } from "../../../platform/sql.ts";
import { apiTokens, customRoles, roleBindings } from "../../features/access/tables.ts";
import { accounts } from "../../features/accounts/tables.ts";
import {
  BUILT_IN_ROLES,
  isBuiltInRole,
  isReplaceableRole,
} from "../../kernel/rights/built-in-roles.ts";
import type { HeldRole } from "../../kernel/rights/caller.ts";
import type { Grant } from "../../kernel/rights/grants.ts";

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

/** About a row of `role_bindings` and its account. A role is meant for whoever owns the address. */
export const isInForce = sql`(${accounts.emailVerifiedAt} is not null or ${roleBindings.handedOver})`;

/** A column for a read of `accounts`: the roles that are in force. */
export const boundRoles = rolesJson(
  sql`${roleBindings.role}`,
  sql`${roleBindings.eventId}`,
  sql`${roleBindings} where ${roleBindings.accountId} = ${accounts.id} and ${isInForce}`,
);

/** A column for a read of `api_tokens`. */
export const tokenRoles = rolesJson(
  sql`chosen.value`,
  sql`${apiTokens.eventId}`,
  sql`json_each(${apiTokens.roles}) as chosen`,
);

export function withGrants({ role, eventId, grants }: StoredRole): HeldRole {
  const isBuiltIn = isBuiltInRole(role) && !(grants && isReplaceableRole(role));
  return { role, eventId, grants: isBuiltIn ? BUILT_IN_ROLES[role] : (grants ?? []) };
}

export function rolesOfPerson(bound: StoredRole[]): HeldRole[] {
  return [{ role: "hacker", eventId: null, grants: null }, ...bound].map(withGrants);
}

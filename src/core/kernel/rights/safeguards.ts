import { eq, isNotNull, isNull, not, or, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { customRoles, roleBindings } from "../../features/access/tables.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { invalidField, type Refusal, refusals } from "../refusals.ts";
import { ACTION_NAMES } from "./actions.ts";
import { type Actor, can } from "./authorize.ts";
import { BUILT_IN_ROLES, isBuiltInRole } from "./built-in-roles.ts";
import { all, self } from "./grants.ts";

export const roleName = z
  .string()
  .regex(/^[A-Za-z][\w-]{0,39}$/, "Use up to 40 letters, digits, hyphens and underscores.");

export const roleNames = z
  .array(roleName)
  .min(1)
  .max(20)
  .overwrite((names) => [...new Set(names)]);

/** Whether the role holds a right that the caller lacks, by its grants at this point in the batch. */
function roleExceeds(actor: Actor, role: SQLWrapper): SQL {
  const builtIn = Object.entries(BUILT_IN_ROLES)
    .filter(([, grants]) => !grants.every((grant) => can(actor, grant)))
    .map(([name]) => name);
  const lacked = ACTION_NAMES.flatMap((action) => [self(action), all(action)])
    .filter((grant) => !can(actor, grant))
    .map(({ action, reach }) => `${action} ${reach}`);
  const held = sql`(held.value ->> 'action') || ' ' || (held.value ->> 'reach')`;
  const isReplaced = anyRow(customRoles, eq(customRoles.name, role));
  return sql`((${inList(role, builtIn)} and not ${isReplaced}) or exists (
    select 1 from ${customRoles}, json_each(${customRoles.grants}) as held
    where ${customRoles.name} = ${role} and ${inList(held, lacked)}))`;
}

/** Nobody grants a right that they lack. `roles` may be an expression that gives a JSON array. */
export function mayGiveStep(
  actor: Actor,
  roles: readonly string[] | SQL,
  refusal = refusals.exceeds_own_rights(),
): Step {
  const list = Array.isArray(roles) ? JSON.stringify(roles) : roles;
  const exceeds = roleExceeds(actor, sql`given.value`);
  return guard(
    sql`not exists (select 1 from json_each(${list}) as given where ${exceeds})`,
    refusal,
  );
}

/** `refusal` defaults to one that names the unknown role and the request's `field`. */
export function rolesExistStep(roles: readonly string[], field: string, refusal?: Refusal): Step {
  return roles
    .filter((role) => !isBuiltInRole(role))
    .map((role) =>
      guard(
        anyRow(customRoles, eq(customRoles.name, role)),
        refusal ?? invalidField(field, `There is no role called ${role}.`),
      ),
    );
}

/**
 * Refuses if the account has a right that the caller lacks: at the event, or with no event,
 * anywhere.
 */
export function notOutrankedStep(actor: Actor, accountId: string): Step {
  const { caller, event } = actor;
  const holdsMore = anyRow(
    roleBindings,
    eq(roleBindings.accountId, accountId),
    caller.kind === "session" ? not(eq(roleBindings.accountId, caller.account.id)) : undefined,
    event && or(isNull(roleBindings.eventId), eq(roleBindings.eventId, event.id)),
    roleExceeds(actor, roleBindings.role),
  );
  return guard(not(holdsMore), refusals.outranked());
}

/** Whether a deployment-wide admin who is able to act meets the condition. */
export function anyAdmin(condition?: SQL): SQL {
  return anyRow(
    roleBindings,
    eq(roleBindings.role, "admin"),
    isNull(roleBindings.eventId),
    anyRow(
      accounts,
      eq(accounts.id, roleBindings.accountId),
      isNotNull(accounts.emailVerifiedAt),
      isNull(accounts.bannedAt),
    ),
    condition,
  );
}

/** Goes before a write that takes away the bindings that `losing` matches, or their holder. */
export function keepsAnAdminStep(losing: SQL): Step {
  return guard(not(allOf(anyAdmin(losing), not(anyAdmin(not(losing))))), refusals.last_admin());
}

/** Goes before a write that bans or erases an account. */
export function mayShutOutStep({ caller }: Actor, accountId: string): Step {
  return [
    notOutrankedStep({ caller }, accountId),
    keepsAnAdminStep(eq(roleBindings.accountId, accountId)),
  ];
}

import { eq, isNull, ne, not, or, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { newIdPerRow } from "../../../platform/ids.ts";
import { allOf, anyRow, inList, insertSelect } from "../../../platform/sql.ts";
import type { ProvidedRole } from "../../../services/sign-in/provider.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { Context } from "../../kernel/context.ts";
import { BUILT_IN_ROLES } from "../../kernel/rights/built-in-roles.ts";
import { anyAdmin } from "../../kernel/rights/safeguards.ts";
import { events } from "../../model/events/tables.ts";
import { accountChangedStep } from "../../model/notify/account.ts";
import { customRoles, roleBindings } from "../access/tables.ts";
import { type Identity, identities } from "./tables.ts";

/** Takes away the roles that came from a provider and that none of the account's still gives. */
export function dropUnprovidedRolesStep({ db }: Context, accountId: string | SQL): Step {
  const isProvided = sql`exists (
    select 1 from ${identities}, json_each(${identities.roles}) as given
    where ${identities.accountId} = ${roleBindings.accountId}
      and given.value ->> 'role' = ${roleBindings.role}
      and (given.value ->> 'scope' = 'deployment') = (${roleBindings.eventId} is null))`;
  const isLastAdmin = allOf(
    eq(roleBindings.role, "admin"),
    isNull(roleBindings.eventId),
    not(anyAdmin(ne(roleBindings.accountId, accountId))),
  );
  const isTheirs = allOf(eq(roleBindings.accountId, accountId), eq(roleBindings.provided, true));
  return db.delete(roleBindings).where(allOf(isTheirs, not(isProvided), not(isLastAdmin)));
}

/** A role that does not exist is not bound, or defining it later would grant it by surprise. */
function bindProvidedStep({ now }: Context, accountId: string | SQL, roles: ProvidedRole[]): Step {
  const role = sql`given.value ->> 'role'`;
  const isForDeployment = sql`given.value ->> 'scope' = 'deployment'`;
  const current = sql`(select ${events.id} from ${events} where ${events.current} = 1)`;
  const canBeBound = allOf(
    or(inList(role, Object.keys(BUILT_IN_ROLES)), anyRow(customRoles, eq(customRoles.name, role))),
    or(isForDeployment, sql`${current} is not null`),
  );
  const eventId = sql`iif(${isForDeployment}, null, ${current})`;
  return insertSelect(
    roleBindings,
    { id: newIdPerRow(now), accountId, role, eventId, provided: true, createdAt: now },
    sql`from json_each(${JSON.stringify(roles)}) as given where ${canBeBound} on conflict do nothing`,
  );
}

/** Makes the bindings follow `roles`. It goes after the step that stores them on the identity. */
export function followProvidedRolesStep(
  ctx: Context,
  accountId: string | SQL,
  before: Pick<Identity, "id" | "provider" | "roles">,
  roles: ProvidedRole[],
): Step {
  const { id, provider } = before;
  const hasChanged = JSON.stringify(before.roles) !== JSON.stringify(roles);
  return [
    roles.length > 0 && bindProvidedStep(ctx, accountId, roles),
    dropUnprovidedRolesStep(ctx, accountId),
    (hasChanged || roles.length > 0) && accountChangedStep(ctx, accountId),
    hasChanged && auditStep(ctx, "role.provided", { target: id, details: { provider, roles } }),
  ];
}

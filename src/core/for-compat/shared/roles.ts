// SQL about the roles of the row of `accounts` in scope.
import { eq, isNull, or, type SQL, sql } from "drizzle-orm";
import { roleBindings } from "../../features/access/tables.ts";
import { accounts } from "../../features/accounts/tables.ts";
import type { EventContext } from "../../kernel/context.ts";
import { can } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";

/** What follows `from` to read its bindings at the event or everywhere. */
export function bindingsAt(eventId: SQL | string): SQL {
  return sql`${roleBindings} where ${roleBindings.accountId} = ${accounts.id}
    and coalesce(${roleBindings.eventId}, ${eventId}) = ${eventId}`;
}

/** As JSON, the roles that it has been given at the event or everywhere. */
export function rolesSql(eventId: SQL | string): SQL {
  return sql`(select json_group_array(distinct ${roleBindings.role}) from ${bindingsAt(eventId)})`;
}

/** Selects the staff's account ids. The deployment's own are known only to those who may see roles there. */
export function staffIdsSql({ caller, event }: EventContext): SQL {
  const seesDeployment = can({ caller }, all("roles:read"));
  const isHere = or(
    eq(roleBindings.eventId, event.id),
    seesDeployment ? isNull(roleBindings.eventId) : undefined,
  );
  return sql`select ${roleBindings.accountId} from ${roleBindings} where ${isHere}`;
}

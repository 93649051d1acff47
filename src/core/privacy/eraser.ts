import { type SQL, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import type { Step } from "../../platform/batch.ts";
import { inList } from "../../platform/sql.ts";
import { accounts } from "../accounts/tables.ts";
import type { Context } from "../context.ts";
import { registrations } from "../registrations/tables.ts";

/** What one erasure covers. Any part may be empty. Each plural is a subquery to put after `in`. */
export interface Erased {
  /** The registrations that lose their person, as a condition. */
  rows: SQL;
  registrationIds: SQL;
  /** The accounts that go altogether. */
  accountIds: SQL;
  addresses: SQL;
  /** The events whose time for keeping personal data has run out. */
  eventIds: SQL;
}

/** What a capability does when someone is erased. */
export interface Eraser {
  /** Its tables that refer to people, whether it clears them or finds nothing personal there. */
  tables: readonly SQLiteTable[];
  steps(ctx: Context, erased: Erased): Step;
}

export function covering(rows: SQL, accountIds: string[], eventIds: string[] = []): Erased {
  const listed = (ids: string[]): SQL => sql`(select value from json_each(${JSON.stringify(ids)}))`;
  return {
    rows,
    registrationIds: sql`(select ${registrations.id} from ${registrations} where ${rows})`,
    accountIds: listed(accountIds),
    addresses: sql`(select ${accounts.email} from ${accounts} where ${inList(accounts.id, accountIds)})`,
    eventIds: listed(eventIds),
  };
}

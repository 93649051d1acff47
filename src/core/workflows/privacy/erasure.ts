import { type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { addressesEverHeld } from "../../features/accounts/former-addresses.ts";
import { accounts } from "../../features/accounts/tables.ts";
import type { Context } from "../../kernel/context.ts";
import type { Erased, Forgotten, PersonalData } from "../../kernel/personal-data.ts";
import { MANIFESTS } from "../../manifests.ts";
import { registrationHistory, registrations } from "../../model/registrations/tables.ts";

export const PERSONAL_DATA: readonly PersonalData[] = MANIFESTS.flatMap(({ personalData }) =>
  personalData === "none" ? [] : personalData,
);

export function covering(rows: SQL, accountIds: string[], eventIds: string[] = []): Erased {
  const listed = (ids: string[]): SQL => sql`(select value from json_each(${JSON.stringify(ids)}))`;
  const registrationIds = sql`(select ${registrations.id} from ${registrations} where ${rows})`;
  return {
    rows,
    registrationIds,
    holderIds: sql`(select ${registrations.accountId} from ${registrations} where ${rows}
      union select ${accounts.id} from ${accounts} where ${accounts.email} in (
        select ${registrationHistory.snapshot} ->> 'email' from ${registrationHistory}
        where ${registrationHistory.registrationId} in ${registrationIds}))`,
    accountIds: listed(accountIds),
    addresses: addressesEverHeld(accountIds),
    ownAddresses: addressesEverHeld(accountIds),
    eventIds: listed(eventIds),
  };
}

/** Has every folder erase what it keeps, in one batch. */
export function eraseStep(ctx: Context, erased: Erased): Step {
  return (["first", undefined, "last"] as const).map((turn) =>
    PERSONAL_DATA.filter(({ order }) => order === turn).map(({ erase }) => erase(ctx, erased)),
  );
}

/** What is kept outside D1 expires by itself, so a failure here does not fail the erasure. */
export async function forgetOutsideD1(ctx: Context, erased: Forgotten): Promise<void> {
  await Promise.all(
    PERSONAL_DATA.map(({ forget }) =>
      forget?.(ctx, erased).catch((error) => ctx.log.error("an erasure could not clear KV", error)),
    ),
  );
}

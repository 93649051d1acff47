import { type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { addressesEverHeld } from "../../features/accounts/former-addresses.ts";
import type { Context } from "../../kernel/context.ts";
import type { Erased, PersonalData } from "../../kernel/personal-data.ts";
import { MANIFESTS } from "../../manifests.ts";
import { registrations } from "../../model/registrations/tables.ts";

export const PERSONAL_DATA: readonly PersonalData[] = MANIFESTS.flatMap(({ personalData }) =>
  personalData === "none" ? [] : personalData,
);

export function covering(rows: SQL, accountIds: string[], eventIds: string[] = []): Erased {
  const listed = (ids: string[]): SQL => sql`(select value from json_each(${JSON.stringify(ids)}))`;
  return {
    rows,
    registrationIds: sql`(select ${registrations.id} from ${registrations} where ${rows})`,
    accountIds: listed(accountIds),
    addresses: addressesEverHeld(accountIds),
    eventIds: listed(eventIds),
  };
}

/** Has every folder erase what it keeps, in one batch. */
export function eraseStep(ctx: Context, erased: Erased): Step {
  return (["first", undefined, "last"] as const).map((turn) =>
    PERSONAL_DATA.filter(({ order }) => order === turn).map(({ erase }) => erase(ctx, erased)),
  );
}

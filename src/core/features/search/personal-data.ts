import { sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { anyOf } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import { NOTHING } from "../../kernel/filters/filter.ts";
import { among, type Erased, type PersonalData } from "../../kernel/personal-data.ts";
import { nextVersionSql } from "../../kernel/versions.ts";
import { ERASED_DOMAIN } from "../../model/addresses/erased.ts";
import { savedFilters } from "./tables.ts";

/** Takes their address out of saved filters. Where that fails, the filter matches nobody instead. */
function removeFromFiltersStep({ db }: Context, { addresses, eventIds }: Erased): Step {
  const { filter, eventId } = savedFilters;
  const start = sql`instr(lower(${filter}), json_quote(email))`;
  const asTyped = sql`(select substr(${filter}, ${start}, length(email) + 2) from ${addresses} where ${start})`;
  const namesThem = sql`${asTyped} is not null`;
  const nobody = JSON.stringify(`nobody${ERASED_DOMAIN}`);
  const version = nextVersionSql(savedFilters);
  return [
    db
      .update(savedFilters)
      .set({ filter: sql`replace(${filter}, ${asTyped}, ${nobody})`, version })
      .where(namesThem),
    db
      .update(savedFilters)
      .set({ filter: NOTHING, version })
      .where(anyOf(namesThem, sql`(${among(eventId, eventIds)} and instr(${filter}, '@'))`)),
  ];
}

export const searchData: PersonalData = {
  erase: removeFromFiltersStep,
  export: {},
  withheld: [
    { table: savedFilters, because: "Being named in one can show an unreleased decision." },
  ],
};

import { type SQL, sql } from "drizzle-orm";
import { among, dropStep, type Erased, type PersonalData } from "../personal-data.ts";
import { jobs } from "./tables.ts";

/** A subquery of their ids. Each part has an index, which an `or` of them would not use. */
export function theirJobIds(erased: Erased): SQL {
  const { accountIds, holderIds, addresses, ownAddresses, registrationIds, eventIds } = erased;
  const to = sql`${jobs.payload} ->> 'to'`;
  const isAboutThem = among(sql`${jobs.payload} ->> 'registrationId'`, registrationIds);
  const parts = [
    sql`${jobs} where ${among(jobs.accountId, accountIds)}`,
    // The plus drops the column's type, with which SQLite would not use the index on an expression.
    sql`${addresses} as held cross join ${jobs} where ${to} = +held.email
      and (${jobs.status} <> 'pending' or held.email in ${ownAddresses})`,
    sql`${jobs} where ${among(jobs.accountId, holderIds)} and ${isAboutThem}`,
    sql`${eventIds} as ended cross join ${jobs} where ${jobs.eventId} = ended.value
      and ${jobs.kind} = 'mail.send' and ${jobs.status} <> 'pending' and ${to} is not null`,
  ].map((source) => sql`select ${jobs.id} from ${source}`);
  return sql`(${sql.join(parts, sql` union all `)})`;
}

export const outboxData: PersonalData = {
  erase: (_, erased) => dropStep(jobs, among(jobs.id, theirJobIds(erased))),
  export: {},
  withheld: [
    { table: jobs, because: "A job can show an unreleased decision. Mail exports its own." },
  ],
};

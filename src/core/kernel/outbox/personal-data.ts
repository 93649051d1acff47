import { type SQL, sql } from "drizzle-orm";
import { anyOf } from "../../../platform/sql.ts";
import { among, dropStep, type Erased, type PersonalData } from "../personal-data.ts";
import { jobs } from "./tables.ts";

export function theirJobs({ accountIds, addresses, registrationIds, eventIds }: Erased): SQL {
  const to = sql`${jobs.payload} ->> 'to'`;
  return anyOf(
    among(jobs.accountId, accountIds),
    among(to, addresses),
    among(sql`${jobs.payload} ->> 'registrationId'`, registrationIds),
    sql`(${among(jobs.eventId, eventIds)} and ${jobs.status} <> 'pending' and ${to} is not null)`,
  );
}

export const outboxData: PersonalData = {
  erase: (_, erased) => dropStep(jobs, theirJobs(erased)),
  export: {},
  withheld: [
    { table: jobs, because: "A job can show an unreleased decision. Mail exports its own." },
  ],
};

import { eq, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, anyOf } from "../../../platform/sql.ts";
import { instant } from "../../../platform/time.ts";
import { theirJobs } from "../../kernel/outbox/personal-data.ts";
import { jobs } from "../../kernel/outbox/tables.ts";
import {
  among,
  dropStep,
  type Erased,
  exportRows,
  type PersonalData,
} from "../../kernel/personal-data.ts";
import { MAIL_JOB } from "../../model/notify/mail.ts";
import { registrationHistory } from "../../model/registrations/tables.ts";
import { DELIVERY_STATUSES, deliveryStatus } from "./deliveries.ts";
import { localMailbox, mailOptOuts } from "./tables.ts";

/** Every value that a path has had in the erased registrations' history. */
function everHeld(path: string, { registrationIds }: Erased): SQL {
  return sql`(select ${registrationHistory.snapshot} ->> ${path} from ${registrationHistory}
    where ${among(registrationHistory.registrationId, registrationIds)})`;
}

export const mailData: PersonalData = {
  erase: (_, erased) => [
    dropStep(
      localMailbox,
      among(localMailbox.to, erased.addresses),
      among(localMailbox.to, everHeld("$.email", erased)),
      among(localMailbox.to, everHeld("$.answers.guardianEmail", erased)),
      among(localMailbox.jobId, sql`(select ${jobs.id} from ${jobs} where ${theirJobs(erased)})`),
    ),
    dropStep(
      mailOptOuts,
      among(mailOptOuts.email, erased.addresses),
      among(mailOptOuts.scope, erased.eventIds),
    ),
  ],
  // It finds mail through jobs, which the outbox deletes.
  order: "first",
  export: {
    mail: exportRows(
      jobs,
      {
        eventId: idSchema.nullable(),
        template: z.string(),
        status: z.enum(DELIVERY_STATUSES),
        createdAt: instant,
      },
      ({ db }, { accountId, confirmedAddress }) =>
        db
          .select({
            eventId: jobs.eventId,
            template: sql<string>`${jobs.payload} ->> 'template'`,
            status: deliveryStatus,
            createdAt: jobs.createdAt,
          })
          .from(jobs)
          .where(
            allOf(
              eq(jobs.kind, MAIL_JOB),
              anyOf(
                eq(jobs.accountId, accountId),
                sql`${jobs.payload} ->> 'to' = ${confirmedAddress}`,
              ),
            ),
          ),
    ),
    unsubscribed: exportRows(
      mailOptOuts,
      { eventId: idSchema.nullable(), createdAt: instant },
      ({ db }, { confirmedAddress }) =>
        db
          .select({
            eventId: sql<string | null>`nullif(${mailOptOuts.scope}, '')`,
            createdAt: mailOptOuts.createdAt,
          })
          .from(mailOptOuts)
          .where(eq(mailOptOuts.email, confirmedAddress)),
    ),
  },
  withheld: [{ table: localMailbox, because: "It stands in for their inbox, in local mode only." }],
};

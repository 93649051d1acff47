import { eq, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import type { Step } from "../../../platform/batch.ts";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, anyOf } from "../../../platform/sql.ts";
import { instant } from "../../../platform/time.ts";
import type { Context } from "../../kernel/context.ts";
import { theirJobIds } from "../../kernel/outbox/personal-data.ts";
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
import { localMailbox, mailOptOuts, mailSends } from "./tables.ts";

/** Every value that a path has had in the erased registrations' history. */
function everHeld(path: string, { registrationIds }: Erased): SQL {
  return sql`(select ${registrationHistory.snapshot} ->> ${path} from ${registrationHistory}
    where ${among(registrationHistory.registrationId, registrationIds)})`;
}

/** The tags of a send to more people than this are about the event, and not about any of them. */
const MOST_IN_A_PERSONAL_SEND = 100;

/** Empties the tags of sends by or to them, unless a mail to someone else has yet to use them. */
function blankSendsStep({ db }: Context, erased: Erased): Step {
  const byThem = among(mailSends.actorId, erased.accountIds);
  const toThem = among(
    mailSends.id,
    sql`(select ${jobs.groupId} from ${jobs} where ${among(jobs.id, theirJobIds(erased))})`,
  );
  const isDoneWith = sql`(select count(*) <= ${MOST_IN_A_PERSONAL_SEND}
      and total(status <> 'done' and id not in ${theirJobIds(erased)}) = 0
    from (select id, status from ${jobs} where ${jobs.groupId} = ${mailSends.id}
      limit ${MOST_IN_A_PERSONAL_SEND + 1}))`;
  return [
    db
      .update(mailSends)
      .set({ tags: {} })
      .where(allOf(anyOf(byThem, toThem), sql`${mailSends.tags} <> '{}'`, isDoneWith)),
    db.update(mailSends).set({ actorId: null }).where(byThem),
  ];
}

export const mailData: PersonalData = {
  erase: (ctx, erased) => [
    blankSendsStep(ctx, erased),
    dropStep(
      localMailbox,
      among(localMailbox.to, erased.addresses),
      among(localMailbox.to, everHeld("$.email", erased)),
      among(localMailbox.to, everHeld("$.answers.guardianEmail", erased)),
      among(localMailbox.jobId, theirJobIds(erased)),
    ),
    dropStep(
      mailOptOuts,
      among(mailOptOuts.email, erased.ownAddresses),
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
      ({ db }, { accountId, confirmedAddress, isInReach }) =>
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
              isInReach(jobs.eventId),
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
  withheld: [
    { table: mailSends, because: "Its tags reached them in the mail, which is listed." },
    { table: localMailbox, because: "It stands in for their inbox, in local mode only." },
  ],
};

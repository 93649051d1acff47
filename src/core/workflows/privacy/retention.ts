import { eq, isNotNull, isNull, not, type SQL, sql } from "drizzle-orm";
import { guard } from "../../../platform/batch.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { DAY } from "../../../platform/time.ts";
import { roleBindings } from "../../features/access/tables.ts";
import { accounts } from "../../features/accounts/tables.ts";
import { subscribers } from "../../features/interest-list/tables.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { Context } from "../../kernel/context.ts";
import { events } from "../../model/events/tables.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { covering, eraseStep, forgetOutsideD1 } from "./erasure.ts";

const ROWS_PER_BATCH = 500;
const BATCHES_PER_RUN = 10;

/** Another run has erased some of the same registrations first, and goes on with the rest. */
class Overtaken extends Error {}

/** An account that nobody ever signed in to, and that is there only for these registrations. */
function servesOnly(eventIds: string[], registrationIds: string[]): SQL {
  const isTheirs = eq(registrations.accountId, accounts.id);
  return allOf(
    isNull(accounts.passwordHash),
    isNull(accounts.emailVerifiedAt),
    not(anyRow(roleBindings, eq(roleBindings.accountId, accounts.id))),
    not(anyRow(registrations, isTheirs, not(inList(registrations.id, registrationIds)))),
    not(
      anyRow(
        subscribers,
        eq(subscribers.email, accounts.email),
        not(inList(subscribers.eventId, eventIds)),
      ),
    ),
  );
}

/** Gives the number of registrations that it erased. */
async function eraseBatch(ctx: Context, eventIds: string[]): Promise<number> {
  const { db } = ctx;
  const due = await db
    .select({
      id: registrations.id,
      accountId: registrations.accountId,
      eventId: registrations.eventId,
    })
    .from(registrations)
    .where(allOf(inList(registrations.eventId, eventIds), isNull(registrations.erasedAt)))
    .limit(ROWS_PER_BATCH);
  const ids = due.map(({ id }) => id);
  const isUnused = servesOnly(eventIds, ids);
  const unused = await db
    .select({ id: accounts.id })
    .from(accounts)
    .where(
      allOf(
        inList(
          accounts.id,
          due.map(({ accountId }) => accountId),
        ),
        isUnused,
      ),
    );
  const accountIds = unused.map(({ id }) => id);

  await db.batch([
    guard(
      not(anyRow(registrations, inList(registrations.id, ids), isNotNull(registrations.erasedAt))),
      new Overtaken(),
    ),
    guard(
      not(anyRow(accounts, inList(accounts.id, accountIds), not(isUnused))),
      new Error("An account came into use while it was being erased. The next run will spare it."),
    ),
    eraseStep(ctx, covering(inList(registrations.id, ids), accountIds, eventIds)),
    [...Map.groupBy(due, ({ eventId }) => eventId)].map(([id, erased]) =>
      auditStep({ ...ctx, event: { id } }, "registrations.erased", {
        details: { count: erased.length },
      }),
    ),
  ]);
  // Nobody ever signed in to the accounts that went, so they have no sessions to forget.
  const touched = new Set(due.map(({ eventId }) => eventId));
  await forgetOutsideD1(ctx, { accountIds: [], eventIds: [...touched] });
  return due.length;
}

/** Erases the personal data of events that ended `eraseAfterDays` ago. The next run takes the rest. */
export async function eraseEndedEvents(ctx: Context): Promise<void> {
  const keptFor = sql`(${events.settings} ->> '$.eraseAfterDays') * ${DAY}`;
  const ended = await ctx.db
    .select({ id: events.id })
    .from(events)
    .where(sql`${events.endsAt} + ${keptFor} <= ${ctx.now}`);
  const eventIds = ended.map(({ id }) => id);
  try {
    for (let batch = 0; eventIds.length > 0 && batch < BATCHES_PER_RUN; batch++) {
      if ((await eraseBatch(ctx, eventIds)) < ROWS_PER_BATCH) return;
    }
  } catch (error) {
    if (!(error instanceof Overtaken)) throw error;
  }
}

import { eq, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, anyRow, inList, insertSelect } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import { links } from "../../kernel/links/tables.ts";
import { jobs } from "../../kernel/outbox/tables.ts";
import { accountChangedStep } from "../../model/notify/account.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { isWithheld } from "../../model/registrations/ownership.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { discordExtras, discordLinks } from "../discord/tables.ts";
import { awards } from "../leaderboard/tables.ts";
import { projects } from "../projects/tables.ts";
import { accounts } from "./tables.ts";

/** Moves the rows that concern the registrations which `from` lost to `to`, but name an account. */
function followRegistrationsStep({ db }: Context, from: string, to: string): Step {
  const heldBy = (accountId: string, column: "id" | "eventId"): SQL =>
    sql`(select ${registrations[column]} from ${registrations} where ${registrations.accountId} = ${accountId})`;
  const atLostEvent = (eventId: SQLWrapper): SQL =>
    sql`(${eventId} in ${heldBy(to, "eventId")} and ${eventId} not in ${heldBy(from, "eventId")})`;
  const move = (
    table: typeof jobs | typeof links | typeof awards | typeof discordExtras | typeof discordLinks,
    which: SQL = atLostEvent(table.eventId),
  ): Step =>
    sql`update ${table} set account_id = ${to} where ${table.accountId} = ${from} and ${which}`;
  return [
    move(jobs, sql`${jobs.payload} ->> 'registrationId' in ${heldBy(to, "id")}`),
    move(links, sql`${links.data} ->> 'registrationId' in ${heldBy(to, "id")}`),
    move(awards),
    move(discordExtras),
    move(discordLinks, allOf(eq(discordLinks.method, "email"), atLostEvent(discordLinks.eventId))),
    db
      .update(projects)
      .set({ makerIds: sql`replace(${projects.makerIds}, ${from}, ${to})` })
      .where(allOf(atLostEvent(projects.eventId), sql`instr(${projects.makerIds}, ${from})`)),
  ];
}

/**
 * Wraps `move`, which takes an account away from `email`. What others filed under an address that
 * the account never confirmed stays there, in a new account with no sign-in.
 */
export function leaveFiledBehindStep(ctx: Context, id: string, email: string, move: Step): Step {
  const { db, now } = ctx;
  const heir = newId(now);
  const isLost = allOf(eq(registrations.accountId, id), isWithheld);
  return [
    // The address is not free until the move, so the id stands in for it.
    insertSelect(
      accounts,
      { id: heir, email: heir, createdAt: now },
      sql`where ${anyRow(registrations, isLost)}`,
    ),
    move,
    db.update(accounts).set({ email }).where(eq(accounts.id, heir)),
    changeRegistrationsStep(ctx, {
      action: "annotated",
      scope: inList(registrations.accountId, [id, heir]),
      when: allOf(registrations.filed, anyRow(accounts, eq(accounts.id, heir))),
      set: { accountId: heir, ticketSerial: sql`${registrations.ticketSerial} + 1` },
    }),
    followRegistrationsStep(ctx, id, heir),
    accountChangedStep(ctx, heir),
  ];
}

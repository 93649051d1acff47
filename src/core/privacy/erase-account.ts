import { eq, sql } from "drizzle-orm";
import { guard, type Step } from "../../platform/batch.ts";
import { anyRow } from "../../platform/sql.ts";
import { normaliseEmail } from "../../platform/text.ts";
import { authorizeDeployment, requireSession } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { keepsAnAdmin, notOutranked } from "../access/safeguards.ts";
import { roleBindings } from "../access/tables.ts";
import { stillSignedIn } from "../accounts/end-sessions.ts";
import { checkPassword } from "../accounts/log-in.ts";
import { deleteRecord, readRecords } from "../accounts/session-records.ts";
import { accounts } from "../accounts/tables.ts";
import { refillSoon } from "../admissions/seats.ts";
import { audit } from "../audit/record.ts";
import type { Context } from "../context.ts";
import { withDefaults } from "../events/event.ts";
import { events } from "../events/tables.ts";
import { invalidField, Refusal } from "../refusals.ts";
import { registrations } from "../registrations/tables.ts";
import { leaveTeams } from "../teams/membership.ts";
import { covering } from "./eraser.ts";
import { erasure } from "./erasers.ts";

async function forgetSessions(ctx: Context, accountId: string): Promise<void> {
  const records = await readRecords(ctx, accountId);
  await Promise.all(records.map(({ id }) => deleteRecord(ctx, accountId, id)));
}

async function erase(ctx: Context, id: string, preconditions: Step): Promise<void> {
  const theirs = eq(registrations.accountId, id);
  const seatedAt = await ctx.db
    .select()
    .from(events)
    .where(sql`${events.id} in (select ${registrations.eventId} from ${registrations}
      where ${theirs} and ${registrations.holdsSeat})`);
  await ctx.db.batch([
    preconditions,
    keepsAnAdmin(eq(roleBindings.accountId, id)),
    leaveTeams(ctx, theirs),
    erasure(ctx, covering(theirs, [id])),
    seatedAt.map((event) => refillSoon({ ...ctx, event: withDefaults(event) })),
    audit(ctx, "account.erased", { target: id }),
  ]);
  ctx.defer(forgetSessions(ctx, id));
}

const unconfirmed = (): Refusal =>
  invalidField("confirmEmail", "Give the account's address, to confirm that it is to be erased.");

/** It cannot be undone, so it takes the address, and the password if the account has one. */
export async function eraseOwnAccount(
  ctx: Context,
  { confirmEmail, password }: { confirmEmail: string; password?: string | undefined },
): Promise<void> {
  const { account } = requireSession(ctx);
  if (normaliseEmail(confirmEmail) !== account.email) throw unconfirmed();
  let forgive: Step;
  if (account.passwordHash !== null) {
    if (password === undefined) throw invalidField("password", "This is required.", "required");
    ({ forgive } = await checkPassword(ctx, { email: account.email }, password, "wrong_password"));
  }
  await erase(ctx, account.id, [forgive, stillSignedIn(account)]);
}

export async function eraseAccount(ctx: Context, id: string, confirmEmail: string): Promise<void> {
  authorizeDeployment(ctx, all("accounts:manage"));
  const isIt = eq(accounts.id, id);
  await erase(ctx, id, [
    guard(anyRow(accounts, isIt), new Refusal("account_not_found")),
    guard(anyRow(accounts, isIt, eq(accounts.email, normaliseEmail(confirmEmail))), unconfirmed()),
    notOutranked({ caller: ctx.caller }, id),
  ]);
}

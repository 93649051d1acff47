import { eq, ne, not, sql } from "drizzle-orm";
import type { SQLiteUpdateSetSource } from "drizzle-orm/sqlite-core";
import * as z from "zod";
import { guard, type Step } from "../../platform/batch.ts";
import { allOf, anyRow, jsonPatch } from "../../platform/sql.ts";
import { emailAddress } from "../../platform/text.ts";
import { authorizeDeployment } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { mayShutOut, notOutranked } from "../access/safeguards.ts";
import { roleBindings } from "../access/tables.ts";
import { audit } from "../audit/record.ts";
import type { Context } from "../context.ts";
import { syncDiscordOf } from "../discord/triggers.ts";
import { found, parseInput, Refusal } from "../refusals.ts";
import { changeRegistrations } from "../registrations/change.ts";
import { registrations } from "../registrations/tables.ts";
import { sessionsEnded } from "./end-sessions.ts";
import { type AccountChanges, accountChangesSchema, hasSignIn, namesMustBeFree } from "./fields.ts";
import { type Account, accounts } from "./tables.ts";

type Columns = SQLiteUpdateSetSource<typeof accounts>;

/** Sets columns of an account, after `steps` have had their say. */
function setting({ db }: Context, id: string, steps: readonly Step[], columns: Columns): Step {
  return [
    guard(anyRow(accounts, eq(accounts.id, id)), new Refusal("account_not_found")),
    namesMustBeFree(),
    steps,
    db.update(accounts).set(columns).where(eq(accounts.id, id)),
  ];
}

async function commit({ db }: Context, id: string, steps: Step): Promise<Account> {
  const [, [account]] = await db.batch([
    steps,
    db.select().from(accounts).where(eq(accounts.id, id)),
  ]);
  return found(account, "account_not_found");
}

function write(
  ctx: Context,
  id: string,
  steps: readonly Step[],
  columns: Columns,
): Promise<Account> {
  return commit(ctx, id, setting(ctx, id, steps, columns));
}

/** Changes a username or a profile: one's own, or anyone's with `accounts:manage`. */
export function accountUpdate(ctx: Context, id: string, changes: AccountChanges): Step {
  const { caller } = ctx;
  const isOwn = caller.kind === "session" && caller.account.id === id;
  if (!isOwn) authorizeDeployment(ctx, all("accounts:manage"));
  const { username, profile = {} } = parseInput(accountChangesSchema, changes);
  const fields = [...(username === undefined ? [] : ["username"]), ...Object.keys(profile)];
  const asStaff = !isOwn && [
    notOutranked({ caller }, id),
    audit(ctx, "account.updated", { target: id, details: { fields } }),
  ];
  return setting(ctx, id, [asStaff], { username, profile: jsonPatch(accounts.profile, profile) });
}

export async function updateAccount(
  ctx: Context,
  id: string,
  changes: AccountChanges,
): Promise<Account> {
  return commit(ctx, id, accountUpdate(ctx, id, changes));
}

/** Its sessions end for good. Its API tokens and invitations rest until it is restored. */
export async function banAccount(ctx: Context, id: string): Promise<Account> {
  authorizeDeployment(ctx, all("accounts:manage"));
  return write(
    ctx,
    id,
    [mayShutOut(ctx, id), syncDiscordOf(ctx, id), audit(ctx, "account.banned", { target: id })],
    {
      bannedAt: sql`coalesce(${accounts.bannedAt}, ${ctx.now})`,
      ...sessionsEnded(),
    },
  );
}

/** Restoring gives back the account's roles, so it too needs all of their rights. */
export async function restoreAccount(ctx: Context, id: string): Promise<Account> {
  authorizeDeployment(ctx, all("accounts:manage"));
  const steps = [
    notOutranked({ caller: ctx.caller }, id),
    syncDiscordOf(ctx, id),
    audit(ctx, "account.restored", { target: id }),
  ];
  return write(ctx, id, steps, { bannedAt: null });
}

/** Fails the batch if someone signs in to the account, or it holds a staff role. */
export function mustBeUnowned(id: string): Step {
  const isUnowned = allOf(
    not(anyRow(accounts, eq(accounts.id, id), hasSignIn)),
    not(anyRow(roleBindings, eq(roleBindings.accountId, id), ne(roleBindings.role, "hacker"))),
  );
  return guard(isUnowned, new Refusal("account_has_owner"));
}

export const readdressingSchema = z.strictObject({ email: emailAddress });

/** Mends the address of a record that staff made. Moving any other account would give it away. */
export function readdressing(ctx: Context, id: string, address: string): Step {
  authorizeDeployment(ctx, all("accounts:manage"));
  const { email } = parseInput(readdressingSchema, { email: address });
  const steps = [
    mustBeUnowned(id),
    // What was vouched for was the old address.
    changeRegistrations(ctx, {
      action: "annotated",
      scope: eq(registrations.accountId, id),
      when: eq(registrations.emailConfirmed, true),
      set: { emailConfirmed: false },
    }).steps,
    audit(ctx, "account.readdressed", { target: id }),
  ];
  return setting(ctx, id, steps, { email });
}

export async function readdressAccount(
  ctx: Context,
  id: string,
  address: string,
): Promise<Account> {
  return commit(ctx, id, readdressing(ctx, id, address));
}

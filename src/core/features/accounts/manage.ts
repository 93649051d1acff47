import { eq, ne, not, sql } from "drizzle-orm";
import type { SQLiteUpdateSetSource } from "drizzle-orm/sqlite-core";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow, jsonPatch } from "../../../platform/sql.ts";
import { emailAddress } from "../../../platform/text.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { Context } from "../../kernel/context.ts";
import { found, parseInput } from "../../kernel/refusals.ts";
import { authorizeDeployment } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { mayShutOutStep, notOutrankedStep } from "../../kernel/rights/safeguards.ts";
import { throttleChangeStep } from "../../kernel/throttle/changes.ts";
import { accountChangedStep } from "../../model/notify/account.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { roleBindings } from "../access/tables.ts";
import { sessionsEnded } from "./end-sessions.ts";
import {
  type AccountChanges,
  accountChangesSchema,
  hasSignIn,
  namesMustBeFreeStep,
  phoneRefusal,
} from "./fields.ts";
import { rememberAddressStep } from "./former-addresses.ts";
import { accountRefusals } from "./refusals.ts";
import { type Account, accounts } from "./tables.ts";

type Columns = SQLiteUpdateSetSource<typeof accounts>;

/** Sets columns of an account. `steps` run first, so they can refuse the change. */
function setColumnsStep(
  { db }: Context,
  id: string,
  steps: readonly Step[],
  columns: Columns,
): Step {
  return [
    guard(anyRow(accounts, eq(accounts.id, id)), accountRefusals.account_not_found()),
    namesMustBeFreeStep(),
    steps,
    db.update(accounts).set(columns).where(eq(accounts.id, id)),
  ];
}

async function commit({ db }: Context, id: string, steps: Step): Promise<Account> {
  const [, [account]] = await db.batch([
    steps,
    db.select().from(accounts).where(eq(accounts.id, id)),
  ]);
  return found(account, accountRefusals.account_not_found);
}

function write(
  ctx: Context,
  id: string,
  steps: readonly Step[],
  columns: Columns,
): Promise<Account> {
  return commit(ctx, id, setColumnsStep(ctx, id, steps, columns));
}

/** Changes a username or a profile: one's own, or anyone's with `accounts:manage`. */
export function updateAccountStep(ctx: Context, id: string, changes: AccountChanges): Step {
  const { caller } = ctx;
  const isOwn = caller.kind === "session" && caller.account.id === id;
  if (!isOwn) authorizeDeployment(ctx, all("accounts:manage"));
  const { username, profile = {} } = parseInput(accountChangesSchema, changes);
  const fields = [...(username === undefined ? [] : ["username"]), ...Object.keys(profile)];
  const asStaff = !isOwn && [
    notOutrankedStep({ caller }, id),
    auditStep(ctx, "account.updated", { target: id, details: { fields } }),
  ];
  // Clients send the whole profile back, so a faulty number that is stored already may stay.
  const badPhone = phoneRefusal(profile);
  const isStored = sql`${accounts.profile} ->> 'phone' = ${profile.phone ?? null}`;
  const phoneGuard = badPhone && guard(anyRow(accounts, eq(accounts.id, id), isStored), badPhone);
  return setColumnsStep(ctx, id, [isOwn && throttleChangeStep(ctx), asStaff, phoneGuard], {
    username,
    profile: jsonPatch(accounts.profile, profile),
  });
}

export async function updateAccount(
  ctx: Context,
  id: string,
  changes: AccountChanges,
): Promise<Account> {
  return commit(ctx, id, updateAccountStep(ctx, id, changes));
}

/** Its sessions end for good. Its API tokens and invitations do not work until it is restored. */
export async function banAccount(ctx: Context, id: string): Promise<Account> {
  authorizeDeployment(ctx, all("accounts:manage"));
  return write(
    ctx,
    id,
    [
      mayShutOutStep(ctx, id),
      accountChangedStep(ctx, id),
      auditStep(ctx, "account.banned", { target: id }),
    ],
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
    notOutrankedStep({ caller: ctx.caller }, id),
    accountChangedStep(ctx, id),
    auditStep(ctx, "account.restored", { target: id }),
  ];
  return write(ctx, id, steps, { bannedAt: null });
}

/** Fails the batch if someone signs in to the account, or it holds a staff role. */
export function mustBeUnownedStep(id: string): Step {
  const isUnowned = allOf(
    not(anyRow(accounts, eq(accounts.id, id), hasSignIn)),
    not(anyRow(roleBindings, eq(roleBindings.accountId, id), ne(roleBindings.role, "hacker"))),
  );
  return guard(isUnowned, accountRefusals.account_has_owner());
}

export const readdressingSchema = z.strictObject({ email: emailAddress });

/** Mends the address of a record that staff made. Moving any other account would give it away. */
export function readdressAccountStep(ctx: Context, id: string, address: string): Step {
  authorizeDeployment(ctx, all("accounts:manage"));
  const { email } = parseInput(readdressingSchema, { email: address });
  const steps = [
    mustBeUnownedStep(id),
    rememberAddressStep(id),
    // The confirmation was for the old address.
    changeRegistrationsStep(ctx, {
      action: "annotated",
      scope: eq(registrations.accountId, id),
      when: eq(registrations.emailConfirmed, true),
      set: { emailConfirmed: false },
    }),
    accountChangedStep(ctx, id),
    auditStep(ctx, "account.readdressed", { target: id }),
  ];
  return setColumnsStep(ctx, id, steps, { email });
}

export async function readdressAccount(
  ctx: Context,
  id: string,
  address: string,
): Promise<Account> {
  return commit(ctx, id, readdressAccountStep(ctx, id, address));
}

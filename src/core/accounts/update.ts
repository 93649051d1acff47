import { eq } from "drizzle-orm";
import { guard } from "../../platform/batch.ts";
import { anyRow, jsonPatch } from "../../platform/sql.ts";
import { authorizeDeployment } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { audit } from "../audit/record.ts";
import type { Context } from "../context.ts";
import { found, parseInput, Refusal } from "../refusals.ts";
import { type AccountChanges, accountChangesSchema, namesMustBeFree } from "./fields.ts";
import { type Account, accounts } from "./tables.ts";

/** Changes a username or a profile: one's own, or anyone's with `accounts:manage`. */
export async function updateAccount(
  ctx: Context,
  id: string,
  changes: AccountChanges,
): Promise<Account> {
  const { db, caller } = ctx;
  const isOwn = caller.kind === "session" && caller.account.id === id;
  if (!isOwn) authorizeDeployment(ctx, all("accounts:manage"));
  const { username, profile = {} } = parseInput(accountChangesSchema, changes);
  const fields = [...(username === undefined ? [] : ["username"]), ...Object.keys(profile)];
  const [, , [updated]] = await db.batch([
    guard(anyRow(accounts, eq(accounts.id, id)), new Refusal("account_not_found")),
    namesMustBeFree(),
    db
      .update(accounts)
      .set({ username, profile: jsonPatch(accounts.profile, profile) })
      .where(eq(accounts.id, id))
      .returning(),
    !isOwn && audit(ctx, "account.updated", { target: id, details: { fields } }),
  ]);
  return found(updated, "account_not_found");
}

import { insertBindingStep } from "../../core/features/access/bindings.ts";
import { hashPassword } from "../../core/features/accounts/passwords.ts";
import { type Account, accounts } from "../../core/features/accounts/tables.ts";
import type { Context } from "../../core/kernel/context.ts";
import { newId } from "../../platform/ids.ts";
import { DEMO_PASSWORD, DEMO_SIGN_INS } from "./sign-ins.ts";

export type DemoRole = keyof typeof DEMO_SIGN_INS;

/** Not through `signUp`, which would leave the addresses unproven and hash the password for each. */
export async function createDemoAccounts(ctx: Context): Promise<Record<DemoRole, Account>> {
  const { db, now } = ctx;
  const passwordHash = hashPassword(DEMO_PASSWORD);
  const made = [];
  for (const [role, email] of Object.entries(DEMO_SIGN_INS)) {
    const id = newId(now);
    const profile = {
      firstName: "Demo",
      lastName: role.replace(/^./, (first) => first.toUpperCase()),
    };
    const [[account]] = await db.batch([
      db
        .insert(accounts)
        .values({ id, email, profile, passwordHash, emailVerifiedAt: now, createdAt: now })
        .returning(),
      // Everyone is a hacker without a binding.
      role !== "hacker" && insertBindingStep(ctx, { accountId: id, role }),
    ]);
    made.push([role, account]);
  }
  return Object.fromEntries(made);
}

import { not, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, onViolation, rows } from "../../platform/batch.ts";
import { newId } from "../../platform/ids.ts";
import { deriveKey, secretsMatch } from "../../platform/secrets.ts";
import { readSettings } from "../../platform/settings.ts";
import { insertSelect } from "../../platform/sql.ts";
import { emailAddress } from "../../platform/text.ts";
import { notBanned } from "../accounts/account-links.ts";
import { accountIdAt, ensureAccount } from "../accounts/ensure.ts";
import { passwordSchema } from "../accounts/fields.ts";
import { addressProven, commitForAccount } from "../accounts/proof.ts";
import { replacePassword } from "../accounts/recovery.ts";
import type { Account } from "../accounts/tables.ts";
import { audit } from "../audit/record.ts";
import type { Context } from "../context.ts";
import { parseInput, Refusal } from "../refusals.ts";
import { ipOf, LIMITS } from "../throttle/limits.ts";
import { throttle } from "../throttle/throttle.ts";
import { anyAdmin } from "./safeguards.ts";
import { roleBindings, spentSetupTokens } from "./tables.ts";

export const setupSettings = z.object({
  SETUP_TOKEN: z.string().min(16, "must be at least 16 characters long"),
});

export const setupSchema = z.strictObject({
  token: z.string().max(1024).describe("The `SETUP_TOKEN` secret."),
  email: emailAddress,
  password: passwordSchema,
});

export async function isSetupNeeded({ db }: Context): Promise<boolean> {
  const [[row]] = await db.batch([rows<{ done: number }>(sql`select ${anyAdmin()} as done`)]);
  return !row?.done;
}

/**
 * Makes the first admin, to pass to `startSession`. The operator vouches for the address, since mail
 * may not work yet, and takes over any account that someone has made with it.
 */
export async function setUp(ctx: Context, input: z.input<typeof setupSchema>): Promise<Account> {
  const { token, email, password } = parseInput(setupSchema, input);
  const { db, now } = ctx;
  const noAdminYet = guard(not(anyAdmin()), new Refusal("setup_done"));
  await db.batch([noAdminYet, throttle(ctx, LIMITS.setupsFromIp, ipOf(ctx))]);
  const { SETUP_TOKEN } = readSettings(ctx.env, setupSettings);
  if (!secretsMatch(token, SETUP_TOKEN)) throw new Refusal("wrong_setup_token");

  const hash = deriveKey(ctx.settings, `setup:${token}`).toString("hex");
  const message = "This SETUP_TOKEN has been used. Set a new one.";
  const binding = { id: newId(now), accountId: accountIdAt(email), role: "admin", createdAt: now };
  return commitForAccount(ctx, email, [
    noAdminYet,
    onViolation("spent_setup_tokens.hash", new Refusal("setup_done", { message })),
    db.insert(spentSetupTokens).values({ hash }),
    ensureAccount(ctx, email),
    notBanned(email),
    addressProven(ctx, email),
    replacePassword(ctx, email, password),
    insertSelect(roleBindings, binding, sql`where true on conflict do nothing`),
    audit(ctx, "deployment.set-up", { target: binding.id }),
  ]);
}

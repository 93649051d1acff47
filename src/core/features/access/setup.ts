import { not, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, onViolation, rows } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { deriveKey, secretsMatch } from "../../../platform/secrets.ts";
import { readSettings } from "../../../platform/settings.ts";
import { insertSelect } from "../../../platform/sql.ts";
import { emailAddress } from "../../../platform/text.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { Context } from "../../kernel/context.ts";
import { parseInput } from "../../kernel/refusals.ts";
import { anyAdmin } from "../../kernel/rights/safeguards.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { ipOf } from "../../kernel/throttle/subjects.ts";
import { throttleStep } from "../../kernel/throttle/throttle.ts";
import { accountIdAt, ensureAccountStep } from "../../model/addresses/account.ts";
import { notBannedStep } from "../accounts/account-links.ts";
import { passwordSchema } from "../accounts/fields.ts";
import { commitForAccountUnchecked, proveAddressStep } from "../accounts/proof.ts";
import { replacePasswordStep } from "../accounts/recovery.ts";
import type { Account } from "../accounts/tables.ts";
import { accessRefusals } from "./refusals.ts";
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
 * Makes the first admin, to pass to `startSessionUnchecked`. The operator vouches for the address,
 * since mail may not work yet, and takes over any account that someone has made with it.
 */
export async function setUp(ctx: Context, input: z.input<typeof setupSchema>): Promise<Account> {
  const { token, email, password } = parseInput(setupSchema, input);
  const { db, now } = ctx;
  const noAdminYet = guard(not(anyAdmin()), accessRefusals.setup_done());
  await db.batch([noAdminYet, throttleStep(ctx, LIMITS.setupsFromIp, ipOf(ctx))]);
  const { SETUP_TOKEN } = readSettings(ctx.env, setupSettings);
  if (!secretsMatch(token, SETUP_TOKEN)) throw accessRefusals.wrong_setup_token();

  const hash = deriveKey(ctx.settings, `setup:${token}`).toString("hex");
  const message = "This SETUP_TOKEN has been used. Set a new one.";
  const binding = { id: newId(now), accountId: accountIdAt(email), role: "admin", createdAt: now };
  return commitForAccountUnchecked(ctx, email, [
    noAdminYet,
    onViolation("spent_setup_tokens.hash", accessRefusals.setup_done({ message })),
    db.insert(spentSetupTokens).values({ hash }),
    ensureAccountStep(ctx, email),
    notBannedStep(email),
    proveAddressStep(ctx, email),
    replacePasswordStep(ctx, email, password),
    insertSelect(roleBindings, binding, sql`where true on conflict do nothing`),
    auditStep(ctx, "deployment.set-up", { target: binding.id }),
  ]);
}

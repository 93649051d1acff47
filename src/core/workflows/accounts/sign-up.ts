import { eq, not, sql } from "drizzle-orm";
import * as z from "zod";
import type { Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { jsonPatch } from "../../../platform/sql.ts";
import { emailAddress } from "../../../platform/text.ts";
import { openInvitation } from "../../features/access/accept-invitation.ts";
import { offerAccountLinkStep } from "../../features/accounts/account-links.ts";
import {
  hasSignIn,
  namesMustBeFreeStep,
  passwordSchema,
  profileSchema,
  usernameSchema,
} from "../../features/accounts/fields.ts";
import { hashPassword } from "../../features/accounts/passwords.ts";
import { commitForAccountUnchecked } from "../../features/accounts/proof.ts";
import { accountRefusals } from "../../features/accounts/refusals.ts";
import { type Account, accounts } from "../../features/accounts/tables.ts";
import type { Context } from "../../kernel/context.ts";
import { parseInput } from "../../kernel/refusals.ts";
import { LIMITS } from "../../kernel/throttle/limits.ts";
import { ipOf } from "../../kernel/throttle/subjects.ts";
import { throttleAllStep } from "../../kernel/throttle/throttle.ts";

export const signUpSchema = z.strictObject({
  email: emailAddress,
  password: passwordSchema,
  username: usernameSchema.optional(),
  profile: profileSchema.optional(),
  invitation: z
    .string()
    .max(200)
    .optional()
    .describe("The token of an invitation to this address."),
});

/**
 * Makes an account, to pass to `startSessionUnchecked`. An address that has a record is left as it is.
 * A sign-up cannot be repeated, so whatever belongs to it must commit `alongside`.
 */
export async function signUp(
  ctx: Context,
  input: z.input<typeof signUpSchema>,
  alongside?: (email: string) => Step,
): Promise<Account> {
  const { email, password, username, profile = {}, invitation } = parseInput(signUpSchema, input);
  const { db, now } = ctx;
  // This trip spares a refused sign-up the cost of a hash. The unique index is what decides.
  const [, [record]] = await db.batch([
    throttleAllStep(ctx, [
      [LIMITS.signUpsFromIp, ipOf(ctx)],
      [LIMITS.signUpsFromIpDaily, ipOf(ctx)],
    ]),
    db
      .select({ unclaimed: not(hasSignIn).mapWith(Boolean) })
      .from(accounts)
      .where(eq(accounts.email, email)),
  ]);
  // Staff made the record, so its owner is offered a way in that only they can take.
  if (record?.unclaimed) await db.batch([offerAccountLinkStep(ctx, "claim-account", email)]);
  if (record) throw accountRefusals.email_taken();

  const id = newId(now);
  const invited =
    invitation === undefined ? undefined : await openInvitation(ctx, invitation, email);
  return commitForAccountUnchecked(ctx, email, [
    namesMustBeFreeStep(),
    db.insert(accounts).values({
      id,
      email,
      emailVerifiedAt: invited?.provesAddress ? now : null,
      username,
      profile: jsonPatch(sql`'{}'`, profile),
      passwordHash: hashPassword(password),
      createdAt: now,
    }),
    invited?.redeem(id),
    !invited?.provesAddress && offerAccountLinkStep(ctx, "verify-email", email),
    alongside?.(email),
  ]);
}

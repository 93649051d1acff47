import { eq, not, sql } from "drizzle-orm";
import * as z from "zod";
import type { Step } from "../../platform/batch.ts";
import { newId } from "../../platform/ids.ts";
import { jsonPatch } from "../../platform/sql.ts";
import { emailAddress } from "../../platform/text.ts";
import { openInvitation } from "../access/accept-invitation.ts";
import type { Context } from "../context.ts";
import { parseInput, Refusal } from "../refusals.ts";
import { ipOf, LIMITS, throttleMail } from "../throttle/limits.ts";
import { throttle } from "../throttle/throttle.ts";
import { mailAccountLink } from "./account-links.ts";
import {
  hasSignIn,
  namesMustBeFree,
  passwordSchema,
  profileSchema,
  usernameSchema,
} from "./fields.ts";
import { hashPassword } from "./passwords.ts";
import { commitForAccount } from "./proof.ts";
import { type Account, accounts } from "./tables.ts";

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

/** Staff made the record, so its owner is offered a way in that only they can take. */
async function offerToClaim(ctx: Context, email: string): Promise<void> {
  try {
    await ctx.db.batch([throttleMail(ctx, email), mailAccountLink(ctx, "claim-account", email)]);
  } catch (error) {
    // They have had mail enough. The answer is still that the address is taken.
    if (!(error instanceof Refusal)) throw error;
  }
}

/**
 * Makes an account, to pass to `startSession`. An address that has a record is left as it is.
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
    throttle(ctx, LIMITS.signUpsFromIp, ipOf(ctx)),
    db
      .select({ unclaimed: not(hasSignIn).mapWith(Boolean) })
      .from(accounts)
      .where(eq(accounts.email, email)),
  ]);
  if (record?.unclaimed) await offerToClaim(ctx, email);
  if (record) throw new Refusal("email_taken");

  const id = newId(now);
  const invited =
    invitation === undefined ? undefined : await openInvitation(ctx, invitation, email);
  return commitForAccount(ctx, email, [
    namesMustBeFree(),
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
    !invited?.provesAddress && mailAccountLink(ctx, "verify-email", email),
    alongside?.(email),
  ]);
}

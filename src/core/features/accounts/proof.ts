import { eq, inArray, isNull, not, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf, anyOf, anyRow } from "../../../platform/sql.ts";
import { normaliseEmail } from "../../../platform/text.ts";
import type { Context } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { accountChangedStep } from "../../model/notify/account.ts";
import { releaseLinksStep } from "../../model/notify/discord.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { apiTokens, roleBindings } from "../access/tables.ts";
import { discordLinks } from "../discord/tables.ts";
import { identities } from "../identities/tables.ts";
import { inSameEpoch, sessionsEnded } from "./end-sessions.ts";
import { hasSignIn } from "./fields.ts";
import { accountRefusals } from "./refusals.ts";
import { type Account, accounts } from "./tables.ts";

/**
 * The step for "the caller has proven this address". Whoever signed up with it before may have been
 * a squatter, so the first proof ends every earlier way in and ticket, unless the prover holds one: they
 * are signed in to that account, or have given the password of `held`.
 */
export function proveAddressStep(ctx: Context, email: string, held?: Account): Step {
  const { db, caller, now } = ctx;
  const holder = held ?? (caller.kind === "session" ? caller.account : undefined);
  const isFirstProof = allOf(
    eq(accounts.email, normaliseEmail(email)),
    isNull(accounts.emailVerifiedAt),
  );
  const changesHands = allOf(isFirstProof, holder && not(inSameEpoch(holder)));
  const taken = db.select({ id: accounts.id }).from(accounts).where(changesHands);
  const mayHaveBeenCopied = anyOf(
    not(registrations.filed),
    anyRow(accounts, eq(accounts.id, registrations.accountId), hasSignIn),
  );
  return [
    // It has no history: the serial is no fact about the person, and nothing follows it.
    db
      .update(registrations)
      .set({ ticketSerial: sql`${registrations.ticketSerial} + 1` })
      .where(allOf(inArray(registrations.accountId, taken), mayHaveBeenCopied)),
    db.delete(apiTokens).where(inArray(apiTokens.accountId, taken)),
    // Roles that waited for the proof come into force.
    accountChangedStep(ctx, sql`(select ${accounts.id} from ${accounts} where ${isFirstProof})`),
    releaseLinksStep(
      ctx,
      allOf(inArray(discordLinks.accountId, taken), eq(discordLinks.method, "oauth")),
    ),
    db.delete(identities).where(inArray(identities.accountId, taken)),
    db
      .delete(roleBindings)
      .where(allOf(inArray(roleBindings.accountId, taken), eq(roleBindings.provided, true))),
    db
      .update(accounts)
      .set({ passwordHash: null, ...sessionsEnded() })
      .where(changesHands),
    db.update(accounts).set({ emailVerifiedAt: now }).where(isFirstProof),
  ];
}

/** Commits the steps, and returns the account at the address as they left it. */
export async function commitForAccountUnchecked(
  { db }: Context,
  email: string,
  steps: readonly Step[],
): Promise<Account> {
  const [, [account]] = await db.batch([
    steps,
    db
      .select()
      .from(accounts)
      .where(eq(accounts.email, normaliseEmail(email))),
  ]);
  return found(account, accountRefusals.account_not_found);
}

// What the pages show of an address that waits to be confirmed.

import { desc, eq, gte, type SQL, sql } from "drizzle-orm";
import type { Step } from "../../../platform/batch.ts";
import { allOf } from "../../../platform/sql.ts";
import type { Context } from "../../kernel/context.ts";
import { readLink } from "../../kernel/links/links.ts";
import { linkRefusals } from "../../kernel/links/refusals.ts";
import { links } from "../../kernel/links/tables.ts";
import { found } from "../../kernel/refusals.ts";
import { requireSession } from "../../kernel/rights/authorize.ts";
import { inSameEpoch } from "./end-sessions.ts";
import { accounts } from "./tables.ts";

const changesOf = (accountId: string): SQL =>
  allOf(eq(links.accountId, accountId), eq(links.purpose, "change-email"));

export function cancelEmailChangeStep({ db }: Context, accountId: string): Step {
  return db.delete(links).where(changesOf(accountId));
}

export async function cancelEmailChange(ctx: Context): Promise<void> {
  await ctx.db.batch([cancelEmailChangeStep(ctx, requireSession(ctx).account.id)]);
}

/** The change that the caller has asked for, if its link would still work. */
export async function pendingEmailChange(
  ctx: Context,
): Promise<{ email: string; expiresAt: number } | null> {
  const { id, email, sessionEpoch } = requireSession(ctx).account;
  const [pending] = await ctx.db
    .select({ email: links.email, expiresAt: links.expiresAt })
    .from(links)
    .where(
      allOf(
        changesOf(id),
        gte(links.expiresAt, ctx.now),
        sql`${links.data} ->> 'from' = ${email} and ${links.data} ->> 'epoch' = ${sessionEpoch}`,
      ),
    )
    .orderBy(desc(links.createdAt))
    .limit(1);
  return pending ?? null;
}

export interface ProofPreview {
  email: string;
  signedIn: boolean;
  hasPassword: boolean;
  confirmed: boolean;
}

/** Whose address a link confirms, and what its reader needs in order to keep the account's sign-in. */
export async function previewProof(
  ctx: Context,
  purpose: "verify-email" | "change-email",
  token: string,
): Promise<ProofPreview> {
  const { db, caller } = ctx;
  const { email, accountId, data } = await readLink(ctx, purpose, token);
  const id = accountId ?? "";
  const isAsItWas =
    purpose === "change-email"
      ? allOf(inSameEpoch({ id, sessionEpoch: data.epoch }), eq(accounts.email, data.from))
      : allOf(eq(accounts.id, id), eq(accounts.email, email));
  const [match] = await db.select().from(accounts).where(isAsItWas);
  const account = found(match, linkRefusals.invalid_link);
  return {
    email,
    signedIn: caller.kind === "session" && caller.account.id === id,
    hasPassword: account.passwordHash !== null,
    confirmed: account.email === email && account.emailVerifiedAt !== null,
  };
}

import { eq, isNull, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { anyRow } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { Context } from "../../kernel/context.ts";
import { readLink, spendLinkStep } from "../../kernel/links/links.ts";
import { linkRefusals } from "../../kernel/links/refusals.ts";
import { invalidField } from "../../kernel/refusals.ts";
import { can, requireSession } from "../../kernel/rights/authorize.ts";
import type { Caller } from "../../kernel/rights/caller.ts";
import { all } from "../../kernel/rights/grants.ts";
import { mayGiveStep, rolesExistStep } from "../../kernel/rights/safeguards.ts";
import { events } from "../../model/events/tables.ts";
import { boundRoles, rolesOfPerson } from "../../model/identify/held-roles.ts";
import { mailAccountLinkStep, notBannedStep } from "../accounts/account-links.ts";
import { commitForAccountUnchecked, proveAddressStep } from "../accounts/proof.ts";
import { replacePasswordStep } from "../accounts/recovery.ts";
import { type Account, accounts } from "../accounts/tables.ts";
import { handOverStep, insertBindingStep } from "./bindings.ts";
import { accessRefusals } from "./refusals.ts";

export interface InvitationPreview {
  email: string;
  roles: string[];
  event: { id: string; slug: string; name: string } | null;
  expiresAt: number;
  /** The invitee has no account that is known to be theirs, and accepts by choosing a password. */
  needsPassword: boolean;
}

interface OpenInvitation {
  preview: InvitationPreview;
  invitee: Account | undefined;
  /** False where the inviter has seen the token. */
  provesAddress: boolean;
  /** Uses the invitation up and binds its roles, if the inviter can still give them. */
  redeem(accountId: string): Step;
}

/** Reads an invitation in two round trips. With `forEmail`, it must have been sent there. */
export async function openInvitation(
  ctx: Context,
  token: string,
  forEmail?: string,
): Promise<OpenInvitation> {
  const { db, caller } = ctx;
  const link = await readLink(ctx, "invitation", token);
  const { email, expiresAt } = link;
  const { roles, inviterId, shown = false } = link.data;
  if (forEmail !== undefined && forEmail !== email) throw accessRefusals.invitation_for_another();

  const isInviter = eq(accounts.id, inviterId);
  const [[inviter], [invitee], [event]] = await db.batch([
    db.select({ account: accounts, bound: boundRoles }).from(accounts).where(isInviter),
    db.select().from(accounts).where(eq(accounts.email, email)),
    db
      .select({ id: events.id, slug: events.slug, name: events.name })
      .from(events)
      .where(eq(events.id, link.eventId ?? "")),
  ]);
  const lapsed = accessRefusals.inviter_lacks_right();
  if (!inviter || inviter.account.bannedAt !== null) throw lapsed;
  const { account, bound } = inviter;
  const asInviter: Caller = {
    kind: "session",
    account,
    sessionId: "",
    roles: rolesOfPerson(bound),
  };
  const there = { ...ctx, event: link.eventId === null ? undefined : { id: link.eventId } };
  const inviterThere = { ...there, caller: asInviter };
  if (!can(inviterThere, all("roles:grant"))) throw lapsed;

  const isSignedIn = caller.kind === "session" && caller.account.email === email;
  const isUnowned = shown ? !invitee : (invitee?.emailVerifiedAt ?? null) === null;
  const needsPassword = !isSignedIn && isUnowned;
  const holdsTheSame = sql`${boundRoles} = ${JSON.stringify(bound)}`;
  return {
    preview: { email, roles, event: event ?? null, expiresAt, needsPassword },
    invitee,
    provesAddress: !shown,
    redeem: (accountId) => [
      spendLinkStep(ctx, link),
      guard(anyRow(accounts, isInviter, isNull(accounts.bannedAt), holdsTheSame), lapsed),
      rolesExistStep(roles, "token", lapsed),
      mayGiveStep(inviterThere, roles, lapsed),
      roles.map((role) => [
        insertBindingStep(there, { accountId, role, title: link.data.title }),
        shown && handOverStep(there, { accountId, role }),
      ]),
      auditStep(there, "invitation.accepted", {
        target: link.id,
        details: { accountId, roles, inviterId },
      }),
    ],
  };
}

export async function previewInvitation(ctx: Context, token: string): Promise<InvitationPreview> {
  return (await openInvitation(ctx, token)).preview;
}

interface Accepted extends InvitationPreview {
  /** The account to pass to `startSessionUnchecked`, where the invitee has just chosen its password. */
  claimed: Account | undefined;
}

/** The roles go to the invited address. An account that has an owner is never opened this way. */
export async function acceptInvitation(
  ctx: Context,
  { token, password }: { token: string; password?: string | undefined },
): Promise<Accepted> {
  const { db, caller, now } = ctx;
  const ownEmail = "account" in caller ? caller.account.email : undefined;
  const { preview, invitee, provesAddress, redeem } = await openInvitation(ctx, token, ownEmail);
  const { email, needsPassword } = preview;
  if (!provesAddress && invitee) requireSession(ctx);
  if (needsPassword && password === undefined) {
    throw invalidField("password", "Choose a password for your account.", "required");
  }
  if (!needsPassword && password !== undefined) {
    throw invalidField("password", "This address has an account already. Send no password.");
  }

  const id = invitee?.id ?? newId(now);
  const stillUnproven = needsPassword ? isNull(accounts.emailVerifiedAt) : undefined;
  const account = await commitForAccountUnchecked(ctx, email, [
    !invitee && db.insert(accounts).values({ id, email, createdAt: now }).onConflictDoNothing(),
    guard(
      anyRow(accounts, eq(accounts.id, id), eq(accounts.email, email), stillUnproven),
      linkRefusals.invalid_link(),
    ),
    notBannedStep(email),
    redeem(id),
    provesAddress && proveAddressStep(ctx, email),
    password !== undefined && replacePasswordStep(ctx, email, password),
    !provesAddress && !invitee && mailAccountLinkStep(ctx, "verify-email", email),
  ]);
  return { ...preview, claimed: needsPassword ? account : undefined };
}

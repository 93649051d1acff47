import { asc, eq, gt, gte, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard } from "../../../platform/batch.ts";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { emailAddress } from "../../../platform/text.ts";
import { DAY } from "../../../platform/time.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext, ScopedContext } from "../../kernel/context.ts";
import { spendKeyStep } from "../../kernel/idempotency/once.ts";
import { type Link, linkToken, planLink } from "../../kernel/links/links.ts";
import { links } from "../../kernel/links/tables.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { parseInput } from "../../kernel/refusals.ts";
import { authorize, requireAccount } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { mayGiveStep, roleNames, rolesExistStep } from "../../kernel/rights/safeguards.ts";
import { withinScope } from "../../kernel/rights/scope.ts";
import { sendMailStep } from "../../model/notify/mail.ts";
import { accessRefusals } from "./refusals.ts";

export interface Invitation {
  id: string;
  email: string;
  roles: string[];
  eventId: string | null;
  inviterId: string;
  createdAt: number;
  expiresAt: number;
}

export const invitingSchema = z.strictObject({
  emails: z.array(emailAddress).min(1).max(100),
  roles: roleNames,
  title: z.string().max(100).optional().describe("Kept with the roles, such as a sponsor's tier."),
});

function isOpen(ctx: ScopedContext): SQL {
  return allOf(
    eq(links.purpose, "invitation"),
    gte(links.expiresAt, ctx.now),
    withinScope(ctx, links.eventId),
  );
}

interface Terms {
  lifetimeMs?: number;
  /** See `planLink`. */
  page?: string | undefined;
}

async function send(
  ctx: ScopedContext,
  input: z.input<typeof invitingSchema>,
  { lifetimeMs = 7 * DAY, page, shown }: Terms & { shown: boolean },
): Promise<Invitation[]> {
  authorize(ctx, all("roles:grant"));
  const { emails, roles, title } = parseInput(invitingSchema, input);
  const eventId = ctx.event?.id;
  const data = { roles, title, inviterId: requireAccount(ctx).id };
  const issued = [...new Set(emails)].map((email) => ({
    email,
    ...planLink(ctx, {
      purpose: "invitation",
      email,
      eventId,
      data: { ...data, shown },
      lifetimeMs,
      page,
    }),
  }));
  const tags = { roles: new Intl.ListFormat("en").format(roles) };
  await ctx.db.batch([
    spendKeyStep(ctx),
    rolesExistStep(roles, "roles"),
    mayGiveStep(ctx, roles),
    issued.map(({ email, ref, step }) => [
      step,
      sendMailStep(ctx, { template: "invitation", to: email, link: ref, eventId, tags }),
      auditStep(ctx, "invitation.sent", { target: ref.id, details: { roles } }),
    ]),
  ]);
  const common = {
    ...data,
    eventId: eventId ?? null,
    createdAt: ctx.now,
    expiresAt: ctx.now + lifetimeMs,
  };
  return issued.map(({ email, ref }) => ({ ...common, id: ref.id, email }));
}

/** An invitation's token proves its address, so it goes there and is never shown to the inviter. */
export function invite(
  ctx: ScopedContext,
  input: z.input<typeof invitingSchema>,
  lifetimeMs?: number,
): Promise<Invitation[]> {
  return send(ctx, input, { lifetimeMs, shown: false });
}

/**
 * Invitations whose tokens the inviter gets too, to pass on by hand. Such a token proves nothing and
 * opens no account. It gives its roles to the account at its address, when that account presents it.
 */
export async function inviteWithTokens(
  ctx: EventContext,
  input: z.input<typeof invitingSchema>,
  terms: Terms = {},
): Promise<(Invitation & { token: string })[]> {
  const sent = await send(ctx, input, { ...terms, shown: true });
  return sent.map((invitation) => ({ ...invitation, token: linkToken(ctx, invitation.id) }));
}

export async function listInvitations(
  ctx: ScopedContext,
  page: PageRequest,
): Promise<Page<Invitation>> {
  authorize(ctx, all("roles:read"));
  const after = readCursor(page, idSchema);
  const rows = (await ctx.db
    .select()
    .from(links)
    .where(allOf(isOpen(ctx), after === undefined ? undefined : gt(links.id, after)))
    .orderBy(asc(links.id))
    .limit(page.limit + 1)) as Link<"invitation">[];
  const open = rows.map(({ id, email, eventId, data, createdAt, expiresAt }) => ({
    roles: data.roles,
    inviterId: data.inviterId,
    id,
    email,
    eventId,
    createdAt,
    expiresAt,
  }));
  return toPage(open, page, ({ id }) => id);
}

export async function revokeInvitation(ctx: ScopedContext, id: string): Promise<void> {
  authorize(ctx, all("roles:grant"));
  const isThisOne = allOf(eq(links.id, id), isOpen(ctx));
  const roles = sql`(select ${links.data} -> 'roles' from ${links} where ${isThisOne})`;
  await ctx.db.batch([
    guard(anyRow(links, isThisOne), accessRefusals.invitation_not_found()),
    mayGiveStep(ctx, roles),
    ctx.db.delete(links).where(isThisOne),
    auditStep(ctx, "invitation.revoked", { target: id }),
  ]);
}

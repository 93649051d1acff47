import { asc, eq, gt, isNotNull, or, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { type RoleConnection, readRoleConnection } from "../../../services/discord.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { found, parseInput } from "../../kernel/refusals.ts";
import { authorize, requireSession } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { syncLinksStep } from "../../model/notify/discord.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { roleBindings } from "../access/tables.ts";
import { accountRefusals } from "../accounts/refusals.ts";
import { accounts } from "../accounts/tables.ts";
import { asLinkOwner } from "./linked-roles.ts";
import { boundAt, linkedTo, type Member, selectMembers, viewMember } from "./members.ts";
import { discordRefusals } from "./refusals.ts";
import { discordRoleName } from "./settings.ts";
import { discordExtras, discordLinks } from "./tables.ts";

const MANAGE = all("integrations:manage");

/** Staff reach those who are registered at the event, hold a role there or have linked there. */
function belongsHere(ctx: EventContext): SQL | undefined {
  const { event } = ctx;
  return or(
    anyRow(registrations, eq(registrations.accountId, accounts.id), inEvent(event)),
    anyRow(roleBindings, boundAt(ctx)),
    anyRow(
      discordLinks,
      eq(discordLinks.accountId, accounts.id),
      eq(discordLinks.eventId, event.id),
    ),
  );
}

export async function getOwnMember(ctx: EventContext): Promise<Member> {
  const [row] = await selectMembers(ctx, eq(accounts.id, requireSession(ctx).account.id));
  return viewMember(found(row, accountRefusals.account_not_found));
}

/** Linked or not. An account that has nothing to do with the event is left out. */
export async function getMembers(ctx: EventContext, accountIds: string[]): Promise<Member[]> {
  authorize(ctx, MANAGE);
  const rows = await selectMembers(ctx, allOf(inList(accounts.id, accountIds), belongsHere(ctx)));
  return rows.map(viewMember);
}

export async function findByDiscordId(ctx: EventContext, discordId: string): Promise<Member> {
  authorize(ctx, MANAGE);
  const [row] = await selectMembers(ctx, linkedTo(ctx, discordId));
  return viewMember(found(row, discordRefusals.discord_not_linked));
}

export async function listLinked(ctx: EventContext, page: PageRequest): Promise<Page<Member>> {
  authorize(ctx, MANAGE);
  const after = readCursor(page, idSchema);
  const { accountId, eventId } = discordLinks;
  const onPage = ctx.db
    .select({ accountId })
    .from(discordLinks)
    .where(allOf(eq(eventId, ctx.event.id), after ? gt(accountId, after) : isNotNull(accountId)))
    .orderBy(asc(accountId))
    .limit(page.limit + 1);
  const members = (await selectMembers(ctx, sql`${accounts.id} in ${onPage}`)).map(viewMember);
  members.sort((a, b) => (a.accountId < b.accountId ? -1 : 1));
  return toPage(members, page, (member) => member.accountId);
}

export const extrasSchema = z
  .strictObject({
    extraRoles: z.array(discordRoleName).max(20),
    suffix: z.string().trim().max(32).nullable().describe("For a bot to put after their name."),
  })
  .partial();

export type Extras = z.input<typeof extrasSchema>;

/** `setExtras` as steps. `target` names the person in the audit trail. */
export function setExtrasStep(
  ctx: EventContext,
  accountId: string | SQL,
  input: Extras,
  target: string,
): Step {
  authorize(ctx, MANAGE);
  const changes = parseInput(extrasSchema, input);
  const eventId = ctx.event.id;
  return [
    guard(
      anyRow(accounts, eq(accounts.id, accountId), belongsHere(ctx)),
      accountRefusals.account_not_found(),
    ),
    ctx.db
      .insert(discordExtras)
      .values({ ...changes, accountId, eventId })
      .onConflictDoUpdate({
        target: [discordExtras.accountId, discordExtras.eventId],
        set: { ...changes, eventId },
      }),
    // Forced, because a new suffix changes no role and the bot must still hear of it.
    syncLinksStep(
      ctx,
      allOf(eq(discordLinks.accountId, accountId), eq(discordLinks.eventId, eventId)),
      { force: true },
    ),
    auditStep(ctx, "discord.updated", { target, details: { fields: Object.keys(changes) } }),
  ];
}

export async function setExtras(
  ctx: EventContext,
  accountId: string,
  input: Extras,
): Promise<Member> {
  const [, [row]] = await ctx.db.batch([
    setExtrasStep(ctx, accountId, input, accountId),
    selectMembers(ctx, eq(accounts.id, accountId)),
  ]);
  return viewMember(found(row, accountRefusals.account_not_found));
}

/** The linked-role metadata as Discord holds it. */
export async function readMetadata(ctx: EventContext, accountId: string): Promise<RoleConnection> {
  authorize(ctx, MANAGE);
  const [row] = await selectMembers(ctx, allOf(eq(accounts.id, accountId), belongsHere(ctx)));
  const link = found(
    found(row, accountRefusals.account_not_found).link,
    discordRefusals.discord_not_authorized,
  );
  const read = await asLinkOwner(ctx, link, (token) => readRoleConnection(ctx.env, token));
  return found(read, discordRefusals.discord_not_authorized).result;
}

/** Sends everyone's roles and metadata again, whatever Discord has been told. */
export async function syncEveryone(ctx: EventContext): Promise<void> {
  authorize(ctx, MANAGE);
  await ctx.db.batch([
    syncLinksStep(ctx, eq(discordLinks.eventId, ctx.event.id), { force: true, bulk: true }),
    auditStep(ctx, "discord.synced"),
  ]);
}

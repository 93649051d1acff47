import { eq, isNotNull, isNull, ne, not, or, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { signedTokenKind } from "../../../platform/signed-tokens.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { emailAddress } from "../../../platform/text.ts";
import * as discord from "../../../services/discord.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { Context, EventContext } from "../../kernel/context.ts";
import { trustedTarget } from "../../kernel/redirects.ts";
import { found, parseInput } from "../../kernel/refusals.ts";
import { authorize, requireSession } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { throttleChangeStep } from "../../kernel/throttle/changes.ts";
import { accountIdAt } from "../../model/addresses/account.ts";
import { releaseLinksStep, syncLinksStep } from "../../model/notify/discord.ts";
import { admissibleSql } from "../../model/registrations/at-the-door.ts";
import { setListeningStep } from "../../model/registrations/listeners.ts";
import { inEvent } from "../../model/registrations/lookup.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { roleBindings } from "../access/tables.ts";
import { stillSignedInStep } from "../accounts/end-sessions.ts";
import { accounts } from "../accounts/tables.ts";
import { FLOW_LASTS, type FlowRequest, orRefusal } from "../identities/flows.ts";
import { identityRefusals } from "../identities/refusals.ts";
import { encryptTokens } from "./linked-roles.ts";
import { boundAt, type Member, ROLES_BY_EMAIL, selectMembers, viewMember } from "./members.ts";
import { discordRefusals } from "./refusals.ts";
import { type DiscordLink, discordLinks } from "./tables.ts";

const stateSchema = z.object({
  sub: z.string(),
  eventId: z.string(),
  callbackUrl: z.string(),
  redirectTo: z.string().optional(),
});

const states = signedTokenKind("discord-link", stateSchema);

type NewLink = Pick<DiscordLink, "eventId" | "discordId" | "username" | "method"> & {
  accountId: string | SQL;
  encryptedTokens?: string;
};

/** Links the two, unless either is linked to another at the event. */
function linkStep(ctx: Context, values: NewLink): Step {
  const { db, now } = ctx;
  const { eventId, discordId, accountId, username, method, encryptedTokens } = values;
  const isHere = eq(discordLinks.eventId, eventId);
  const isTheirs = eq(discordLinks.accountId, accountId);
  const isThisOne = eq(discordLinks.discordId, discordId);
  // A link made by signing in replaces one made by only typing the address.
  const wasTyped = allOf(isHere, isTheirs, not(isThisOne), eq(discordLinks.method, "email"));
  const isNew = isNull(discordLinks.accountId);
  return [
    method === "oauth" && releaseLinksStep(ctx, wasTyped),
    guard(
      not(anyRow(discordLinks, isHere, isTheirs, not(isThisOne))),
      discordRefusals.discord_already_linked(),
    ),
    guard(
      not(anyRow(discordLinks, isHere, isThisOne, ne(discordLinks.accountId, accountId))),
      discordRefusals.discord_account_taken(),
    ),
    db
      .insert(discordLinks)
      .values({ ...values, id: newId(now), linkedAt: now })
      .onConflictDoUpdate({
        target: [discordLinks.discordId, discordLinks.eventId],
        set: {
          accountId,
          username,
          encryptedTokens,
          method: method === "oauth" ? method : sql`iif(${isNew}, 'email', ${discordLinks.method})`,
          linkedAt: sql`iif(${isNew}, ${now}, ${discordLinks.linkedAt})`,
        },
      }),
    setListeningStep(ctx, eventId, "discord", sql`true`),
  ];
}

export function isLinkable({ env }: Context): boolean {
  return discord.discordApp.status(env).state === "ready";
}

/** Discord's page to send the browser to. Only the caller can finish what this begins. */
export async function beginDiscordLink(
  ctx: EventContext,
  { callbackUrl, redirectTo }: Omit<FlowRequest, "browserKey">,
): Promise<{ url: string }> {
  const { account } = requireSession(ctx);
  trustedTarget(ctx, "callbackUrl", callbackUrl, { absolute: true });
  if (redirectTo !== undefined) trustedTarget(ctx, "redirectTo", redirectTo);
  const claims = { sub: account.id, eventId: ctx.event.id, callbackUrl, redirectTo };
  const state = await states.sign(ctx, claims, ctx.now + FLOW_LASTS);
  return { url: discord.discordAuthorizationUrl(ctx.env, callbackUrl, state) };
}

export async function readDiscordState(
  ctx: Context,
  state: string,
): Promise<z.output<typeof stateSchema>> {
  const { account } = requireSession(ctx);
  const claims = await states.verify(ctx, state);
  if (typeof claims === "string" || claims.sub !== account.id)
    throw identityRefusals.invalid_state();
  return claims;
}

/** Links at the event that the state names. Roles follow through the queue. */
export async function finishDiscordLink(
  ctx: Context,
  { state, code }: { state: string; code?: string | undefined },
): Promise<{ discordId: string; username: string }> {
  const { db, env } = ctx;
  const { eventId, callbackUrl } = await readDiscordState(ctx, state);
  const { account } = requireSession(ctx);
  if (!code) throw identityRefusals.provider_refused();
  const tokens = await orRefusal(discord.requestDiscordTokens(env, { code, callbackUrl }));
  const user = await orRefusal(discord.readDiscordUser(env, tokens.access_token));
  const linked = { discordId: user.id, username: user.username };
  const encryptedTokens = await encryptTokens(ctx, tokens);
  const isThisUser = eq(discordLinks.discordId, user.id);
  await db.batch([
    stillSignedInStep(account),
    throttleChangeStep(ctx),
    // Discord keeps one set of metadata per user, so the event that they linked last writes it.
    db.update(discordLinks).set({ encryptedTokens: null }).where(isThisUser),
    linkStep(ctx, { ...linked, eventId, accountId: account.id, method: "oauth", encryptedTokens }),
    syncLinksStep(ctx, allOf(isThisUser, eq(discordLinks.eventId, eventId)), { force: true }),
  ]);
  return linked;
}

export const verificationSchema = z.strictObject({
  email: emailAddress,
  discordId: discord.discordId,
  username: z.string().max(100).optional(),
});

/** For a bot that has asked someone their address. It never links an organizer or an admin. */
export async function verifyByEmail(
  ctx: EventContext,
  input: z.input<typeof verificationSchema>,
): Promise<Member> {
  authorize(ctx, all("integrations:manage"));
  const { email, discordId, username = null } = parseInput(verificationSchema, input);
  const eventId = ctx.event.id;
  const accountId = accountIdAt(email);
  const isThem = eq(accounts.email, email);
  const holds = (roles: string[]): SQL =>
    anyRow(roleBindings, boundAt(ctx), inList(roleBindings.role, roles));
  const isExpected = or(
    anyRow(
      registrations,
      eq(registrations.accountId, accounts.id),
      inEvent(ctx.event),
      admissibleSql(ctx),
    ),
    allOf(isNotNull(accounts.emailVerifiedAt), holds(ROLES_BY_EMAIL)),
  );
  const isThisOne = allOf(eq(discordLinks.discordId, discordId), eq(discordLinks.eventId, eventId));
  const [, [row]] = await ctx.db.batch([
    [
      guard(
        anyRow(
          accounts,
          isThem,
          isNull(accounts.bannedAt),
          isExpected,
          not(holds(["organizer", "admin"])),
        ),
        discordRefusals.discord_not_verifiable(),
      ),
      linkStep(ctx, { eventId, discordId, accountId, username, method: "email" }),
      syncLinksStep(ctx, isThisOne, { force: true }),
    ],
    selectMembers(ctx, isThem),
  ]);
  return viewMember(found(row, discordRefusals.discord_not_verifiable));
}

/** One's own link, or anyone's with `integrations:manage`. Extra roles and the suffix stay. */
export async function unlinkDiscord(ctx: EventContext, accountId: string): Promise<void> {
  const isOwn = ctx.caller.kind === "session" && ctx.caller.account.id === accountId;
  if (!isOwn) authorize(ctx, all("integrations:manage"));
  const theirs = allOf(
    eq(discordLinks.accountId, accountId),
    eq(discordLinks.eventId, ctx.event.id),
    // A link that was made by typing the address belongs with the registration under that address.
    isOwn && ctx.withheld.length > 0 ? eq(discordLinks.method, "oauth") : undefined,
  );
  await ctx.db.batch([
    guard(anyRow(discordLinks, theirs), discordRefusals.discord_not_linked()),
    releaseLinksStep(ctx, theirs),
    !isOwn && auditStep(ctx, "discord.unlinked", { target: accountId }),
  ]);
}

import { z } from "zod";
import { requireSession } from "../core/access/authorize.ts";
import { all } from "../core/access/grants.ts";
import * as queue from "../core/discord/bot-queue.ts";
import * as linking from "../core/discord/linking.ts";
import * as manage from "../core/discord/manage.ts";
import { found } from "../core/refusals.ts";
import { idSchema } from "../platform/ids.ts";
import { instant, SECOND } from "../platform/time.ts";
import { orNull, pageOf, paging, route } from "./framework/route.ts";
import { callbackBody, callbackQuery, redirectAfter, target } from "./people/browser-flow.ts";
import { discordMemberSchema, ownDiscordSchema } from "./schemas/discord.ts";

const CALLBACK_PATH = "/api/v1/discord/callback";
const access = [all("integrations:manage")] as const;

export const getOwnDiscord = route({
  method: "GET",
  path: "/api/v1/events/{event}/me/discord",
  summary: "See your Discord link and roles",
  access: "session",
  reply: ownDiscordSchema,
  handle: async ({ ctx }) => ({
    ...(await manage.getOwnMember(ctx)),
    linkable: linking.isLinkable(ctx),
  }),
});

export const beginDiscordLink = route({
  method: "POST",
  path: "/api/v1/events/{event}/me/discord/flows",
  summary: "Begin to link your Discord account",
  description:
    "Send the browser to `url`. With the session in a cookie it ends up at `redirectTo`, linked. Otherwise give a `callbackUrl`, and post what that page is sent.",
  access: "session",
  body: z.strictObject({ callbackUrl: target.optional(), redirectTo: target.optional() }),
  status: 201,
  reply: z.object({ url: z.string() }),
  handle: ({ ctx, body }) =>
    linking.beginDiscordLink(ctx, {
      callbackUrl: body.callbackUrl ?? ctx.settings.PUBLIC_URL + CALLBACK_PATH,
      redirectTo: body.redirectTo ?? `/events/${ctx.event.slug}`,
    }),
});

export const finishDiscordLink = route({
  method: "POST",
  path: CALLBACK_PATH,
  summary: "Link Discord with the code that your page was sent",
  access: "session",
  body: callbackBody,
  reply: z.object({ discordId: z.string(), username: z.string() }),
  handle: ({ ctx, body }) => linking.finishDiscordLink(ctx, body),
});

export const returnFromDiscord = route({
  method: "GET",
  path: CALLBACK_PATH,
  summary: "Where Discord sends the browser back to",
  description: "A failure redirects too, with the refusal's code as `?error=`.",
  access: "public",
  query: callbackQuery,
  status: 302,
  reply: [],
  handle: ({ ctx, query, exchange }) =>
    redirectAfter(exchange, "/", async (destination) => {
      const { redirectTo = "/" } = await linking.readDiscordState(ctx, query.state);
      destination.success = redirectTo;
      destination.failure = redirectTo;
      await linking.finishDiscordLink(ctx, query);
    }),
});

export const unlinkOwnDiscord = route({
  method: "DELETE",
  path: "/api/v1/events/{event}/me/discord",
  summary: "Unlink your Discord account",
  access: "session",
  handle: ({ ctx }) => linking.unlinkDiscord(ctx, requireSession(ctx).account.id),
});

export const verifyDiscordMember = route({
  method: "POST",
  path: "/api/v1/events/{event}/discord/verifications",
  summary: "Link a Discord account by the address that its owner gave a bot",
  access,
  body: linking.verificationSchema,
  reply: discordMemberSchema,
  handle: ({ ctx, body }) => linking.verifyByEmail(ctx, body),
});

export const listDiscordMembers = route({
  method: "GET",
  path: "/api/v1/events/{event}/discord/members",
  summary: "List who has linked Discord",
  access,
  query: z.strictObject(paging),
  reply: pageOf(discordMemberSchema),
  handle: ({ ctx, query }) => manage.listLinked(ctx, query),
});

export const getDiscordMemberByUser = route({
  method: "GET",
  path: "/api/v1/events/{event}/discord/users/{discordUser}",
  summary: "Look someone up by their Discord id",
  access,
  reply: discordMemberSchema,
  handle: ({ ctx, params }) => manage.findByDiscordId(ctx, params.discordUser),
});

export const getDiscordMember = route({
  method: "GET",
  path: "/api/v1/events/{event}/discord/members/{account}",
  summary: "See someone's Discord link and roles",
  access,
  reply: discordMemberSchema,
  handle: async ({ ctx, params }) =>
    found((await manage.getMembers(ctx, [params.account]))[0], "account_not_found"),
});

export const updateDiscordMember = route({
  method: "PATCH",
  path: "/api/v1/events/{event}/discord/members/{account}",
  summary: "Set someone's extra roles and suffix",
  access,
  body: manage.extrasSchema,
  reply: discordMemberSchema,
  handle: ({ ctx, params, body }) => manage.setExtras(ctx, params.account, body),
});

export const unlinkDiscordMember = route({
  method: "DELETE",
  path: "/api/v1/events/{event}/discord/members/{account}/link",
  summary: "Unlink someone's Discord account",
  access,
  handle: ({ ctx, params }) => linking.unlinkDiscord(ctx, params.account),
});

export const getDiscordMetadata = route({
  method: "GET",
  path: "/api/v1/events/{event}/discord/members/{account}/metadata",
  summary: "Ask Discord for someone's linked-role metadata",
  access,
  reply: z.object({ metadata: z.record(z.string(), z.union([z.string(), z.number()])) }),
  handle: ({ ctx, params }) => manage.readMetadata(ctx, params.account),
});

export const syncDiscord = route({
  method: "POST",
  path: "/api/v1/events/{event}/discord/sync",
  summary: "Send everyone's roles and metadata again",
  access,
  handle: ({ ctx }) => manage.syncEveryone(ctx),
});

const entrySchema = z
  .object({
    id: idSchema,
    guildId: z.string().nullable(),
    discordId: z.string(),
    revert: z.boolean().describe("The roles are to be taken away."),
    roles: z.array(z.string()),
    member: orNull(discordMemberSchema),
    queuedAt: instant,
    dueAt: instant.describe("When it comes back, unless it is acknowledged."),
  })
  .meta({ id: "DiscordEntry" });

export const claimDiscordEntry = route({
  method: "POST",
  path: "/api/v1/events/{event}/discord/entries/claim",
  summary: "Take the next entry, as an outside bot",
  access,
  body: z.strictObject({
    leaseSeconds: z.int().min(1).max(3600).default(60),
    acknowledge: z.boolean().default(false).describe("Acknowledges it at once."),
  }),
  reply: z.object({ entry: orNull(entrySchema) }),
  handle: async ({ ctx, body: { leaseSeconds, acknowledge } }) => ({
    entry: await queue.claimEntry(ctx, { leaseMs: leaseSeconds * SECOND, acknowledge }),
  }),
});

export const acknowledgeDiscordEntry = route({
  method: "POST",
  path: "/api/v1/events/{event}/discord/entries/{entry}/acknowledge",
  summary: "Say that an entry is done",
  access,
  handle: ({ ctx, params }) => queue.acknowledgeEntry(ctx, params.entry),
});

export const requeueDiscordEntry = route({
  method: "POST",
  path: "/api/v1/events/{event}/discord/entries/{entry}/requeue",
  summary: "Put an entry back",
  access,
  body: z.strictObject({ dueAt: instant.optional() }),
  handle: ({ ctx, params, body }) => queue.requeueEntry(ctx, params.entry, body.dueAt),
});

import * as z from "zod";
import { accountRefusals } from "../../core/features/accounts/refusals.ts";
import * as queue from "../../core/features/discord/bot-queue.ts";
import * as linking from "../../core/features/discord/linking.ts";
import * as manage from "../../core/features/discord/manage.ts";
import { found } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant, SECOND } from "../../platform/time.ts";
import { orNull, pageOf, paging, route } from "../framework/route.ts";
import { discordMemberSchema } from "./schemas.ts";

const access = [all("integrations:manage")] as const;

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
    found((await manage.getMembers(ctx, [params.account]))[0], accountRefusals.account_not_found),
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

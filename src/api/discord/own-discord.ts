import * as z from "zod";
import * as linking from "../../core/features/discord/linking.ts";
import * as manage from "../../core/features/discord/manage.ts";
import { requireSession } from "../../core/kernel/rights/authorize.ts";
import { route } from "../framework/route.ts";
import { callbackBody, callbackQuery, redirectAfter, target } from "../shared/browser-flow.ts";
import { ownDiscordSchema } from "./schemas.ts";

const CALLBACK_PATH = "/api/v1/discord/callback";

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

import * as z from "zod";
import * as optOuts from "../../core/features/mail/opt-outs.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { parseJson, readText } from "../../http/body.ts";
import { route } from "../framework/route.ts";

const withToken = z.strictObject({ token: z.string().min(1).max(2000) });

export const unsubscribe = route({
  method: "POST",
  path: "/api/v1/unsubscribe",
  summary: "Stop an event's bulk mail",
  description:
    "Send the mail's token as JSON, `{token}`. A mail program puts it in the query instead, and posts the form of RFC 8058.",
  access: "public",
  query: withToken.partial(),
  upload: ["application/json", "application/x-www-form-urlencoded", "multipart/form-data"],
  async handle({ ctx, query, exchange }) {
    const given = query.token ? query : parseJson((await readText(exchange.req.raw)) || "{}");
    await optOuts.unsubscribe(ctx, parseInput(withToken, given).token);
  },
});

export const openUnsubscribePage = route({
  method: "GET",
  path: "/api/v1/unsubscribe",
  summary: "Go to the page that asks before unsubscribing",
  description: "For mail programs that open the header's address. It changes nothing.",
  access: "public",
  query: withToken,
  status: 302,
  reply: [],
  handle: ({ ctx, query, exchange }) =>
    exchange.redirect(
      `${ctx.settings.PUBLIC_URL}/links/unsubscribe#token=${encodeURIComponent(query.token)}`,
    ),
});

export const resubscribe = route({
  method: "POST",
  path: "/api/v1/resubscribe",
  summary: "Undo an unsubscription",
  access: "public",
  body: withToken,
  handle: ({ ctx, body }) => optOuts.resubscribe(ctx, body.token),
});

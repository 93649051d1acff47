import * as z from "zod";
import * as list from "../../core/features/interest-list/list.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { emailAddress } from "../../platform/text.ts";
import { instant } from "../../platform/time.ts";
import { pageOf, paging, route } from "../framework/route.ts";

const subscriberSchema = z
  .object({ id: idSchema, email: z.string(), createdAt: instant })
  .meta({ id: "Subscriber" });

export const subscribe = route({
  method: "POST",
  path: "/api/v1/events/{event}/subscribers",
  summary: "Join an event's interest list",
  description: "The reply is the same for a repeat. The one welcome mail has an unsubscribe link.",
  access: "public",
  body: z.strictObject({ email: emailAddress }),
  handle: ({ ctx, body }) => list.subscribe(ctx, body.email, { welcome: true }),
});

export const listSubscribers = route({
  method: "GET",
  path: "/api/v1/events/{event}/subscribers",
  summary: "List those on the interest list who have not unsubscribed",
  access: [all("mail:send"), all("registrations:read")],
  query: z.strictObject(paging),
  reply: pageOf(subscriberSchema).extend({ total: z.int() }),
  handle: ({ ctx, query }) => list.listSubscribers(ctx, query),
});

export const deleteSubscriber = route({
  method: "DELETE",
  path: "/api/v1/events/{event}/subscribers/{subscriber}",
  summary: "Take an address off the interest list",
  access: [all("mail:send")],
  handle: ({ ctx, params }) => list.deleteSubscriber(ctx, params.subscriber),
});

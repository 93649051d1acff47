import * as z from "zod";
import { beginLink, takeFlow } from "../../core/features/identities/flows.ts";
import * as linking from "../../core/features/identities/linking.ts";
import { linkedIdentitySchema } from "../../core/features/identities/view.ts";
import { route } from "../framework/route.ts";
import { givenPassword } from "../shared/account-schemas.ts";
import { callbackBody, ownCallbackUrl, target } from "../shared/browser-flow.ts";

const provider = z.string().max(100);

export const listOwnIdentities = route({
  method: "GET",
  path: "/api/v1/me/identities",
  summary: "List your outside identities",
  access: "session",
  reply: z.object({ items: z.array(linkedIdentitySchema) }),
  handle: async ({ ctx }) => ({ items: await linking.listIdentities(ctx) }),
});

export const beginIdentityLink = route({
  method: "POST",
  path: "/api/v1/me/identities/flows",
  summary: "Begin to link an identity",
  description:
    "Send the browser to `url`. With the session in a cookie it ends up at `redirectTo`, linked. Otherwise give a `callbackUrl`, and post what that page is sent.",
  access: "session",
  body: z.strictObject({
    provider,
    currentPassword: givenPassword.optional(),
    callbackUrl: target.optional(),
    redirectTo: target.default("/account"),
  }),
  status: 201,
  reply: z.object({ url: z.string() }),
  handle: ({ ctx, body }) =>
    beginLink(ctx, body.provider, {
      ...body,
      callbackUrl: body.callbackUrl ?? ownCallbackUrl(ctx, body.provider),
    }),
});

export const linkIdentity = route({
  method: "POST",
  path: "/api/v1/me/identities",
  summary: "Link an identity with the code that your page was sent",
  access: "session",
  body: callbackBody.extend({ provider }),
  status: 201,
  reply: linkedIdentitySchema,
  handle: async ({ ctx, body }) =>
    linking.linkByFlow(ctx, await takeFlow(ctx, body.provider, body)),
});

export const unlinkIdentity = route({
  method: "DELETE",
  path: "/api/v1/me/identities/{identity}",
  summary: "Unlink an identity",
  description: "The last way to sign in stays, unless the account's address has been proven.",
  access: "session",
  handle: ({ ctx, params }) => linking.unlinkIdentity(ctx, params.identity),
});

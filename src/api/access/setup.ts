import * as z from "zod";
import * as setup from "../../core/features/access/setup.ts";
import { route } from "../framework/route.ts";
import { cookieChoice, signIn, tokensSchema } from "../shared/session-reply.ts";

export const getSetup = route({
  method: "GET",
  path: "/api/v1/setup",
  summary: "See whether the deployment needs its first admin",
  access: "public",
  reply: z.object({ needed: z.boolean() }),
  handle: async ({ ctx }) => ({ needed: await setup.isSetupNeeded(ctx) }),
});

export const setUp = route({
  method: "POST",
  path: "/api/v1/setup",
  summary: "Create the first admin",
  description: "It works only while there is no admin, and once for each `SETUP_TOKEN`.",
  access: "public",
  body: setup.setupSchema.extend(cookieChoice),
  status: 201,
  reply: tokensSchema,
  handle(call) {
    const { cookie: _, ...fields } = call.body;
    return signIn(call, () => setup.setUp(call.ctx, fields));
  },
});

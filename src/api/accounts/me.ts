import * as z from "zod";
import * as sessions from "../../core/features/accounts/end-sessions.ts";
import { accountChangesSchema } from "../../core/features/accounts/fields.ts";
import { updateAccount } from "../../core/features/accounts/manage.ts";
import { accountSchema, viewMe } from "../../core/features/accounts/view.ts";
import { parseInput } from "../../core/kernel/refusals.ts";
import { requireAccount } from "../../core/kernel/rights/authorize.ts";
import { grantSchema } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { route } from "../framework/route.ts";

const meSchema = z
  .object({
    ...accountSchema.shape,
    roles: z.array(z.object({ role: z.string(), eventId: idSchema.nullable() })),
    grants: z.array(grantSchema).describe("What you may do everywhere."),
    eventGrants: z
      .array(z.object({ eventId: idSchema, grants: z.array(grantSchema) }))
      .describe("All that you may do at each event where you hold a role."),
  })
  .meta({ id: "Me" });

const sessionSchema = z
  .object({
    id: idSchema,
    current: z.boolean(),
    createdAt: instant,
    refreshedAt: instant,
    expiresAt: instant.nullable(),
    ip: z.string().nullable(),
    userAgent: z.string().nullable(),
  })
  .meta({ id: "Session" });

export const getMe = route({
  method: "GET",
  path: "/api/v1/me",
  summary: "Get your account, roles and rights",
  description: "For an API token: the account of its maker, and the token's roles and rights.",
  access: "signed-in",
  reply: meSchema,
  handle: ({ ctx }) => viewMe(ctx),
});

export const updateMe = route({
  method: "PATCH",
  path: "/api/v1/me",
  summary: "Change your username or profile",
  description: "`profile` is merged with the stored one. A null removes a value.",
  access: "session",
  body: accountChangesSchema,
  reply: meSchema,
  handle: async ({ ctx, body }) =>
    viewMe(ctx, await updateAccount(ctx, requireAccount(ctx).id, body)),
});

export const listOwnSessions = route({
  method: "GET",
  path: "/api/v1/me/sessions",
  summary: "List your sessions",
  description: "One that started elsewhere in the last minute may be missing.",
  access: "session",
  reply: z.object({ items: z.array(sessionSchema) }),
  handle: async ({ ctx }) => ({ items: await sessions.listSessions(ctx) }),
});

export const endOtherSessions = route({
  method: "DELETE",
  path: "/api/v1/me/sessions",
  summary: "End all of your sessions but this one",
  access: "session",
  handle: ({ ctx }) => sessions.endOtherSessions(ctx),
});

export const endOwnSession = route({
  method: "DELETE",
  path: "/api/v1/me/sessions/{session}",
  summary: "End one of your sessions",
  access: "session",
  handle: ({ ctx, params }) =>
    sessions.endSession(ctx, parseInput(z.object({ session: idSchema }), params).session),
});

import * as z from "zod";
import * as tokens from "../../core/features/access/api-tokens.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { instant } from "../../platform/time.ts";
import { pageOf, paging, route } from "../framework/route.ts";

const apiTokenSchema = z
  .object({
    id: idSchema,
    name: z.string(),
    roles: z.array(z.string()),
    eventId: idSchema.nullable(),
    accountId: idSchema.describe("Its maker, whose rights of the day cap its own."),
    createdAt: instant,
    expiresAt: instant.nullable(),
  })
  .meta({ id: "ApiToken" });

const access = [all("tokens:manage")] as const;

const listing = {
  method: "GET",
  access,
  query: z.strictObject(paging),
  reply: pageOf(apiTokenSchema),
} as const;

const creating = {
  method: "POST",
  description: "Only this reply shows the token. An API token cannot make another.",
  access,
  body: tokens.newApiTokenSchema.extend({ expiresAt: instant.nullable().optional() }),
  status: 201,
  reply: z.object({ ...apiTokenSchema.shape, token: z.string() }).meta({ id: "NewApiToken" }),
} as const;

const renaming = {
  method: "PATCH",
  access,
  body: tokens.newApiTokenSchema.pick({ name: true }),
  reply: apiTokenSchema,
} as const;

export const listApiTokens = route({
  ...listing,
  path: "/api/v1/api-tokens",
  summary: "List all API tokens",
  handle: ({ ctx, query }) => tokens.listApiTokens(ctx, query),
});

export const createApiToken = route({
  ...creating,
  path: "/api/v1/api-tokens",
  summary: "Create an API token for the whole deployment",
  handle: ({ ctx, body }) => tokens.createApiToken(ctx, body),
});

export const updateApiToken = route({
  ...renaming,
  path: "/api/v1/api-tokens/{apiToken}",
  summary: "Rename an API token",
  handle: ({ ctx, params, body }) => tokens.renameApiToken(ctx, params.apiToken, body.name),
});

export const revokeApiToken = route({
  method: "DELETE",
  path: "/api/v1/api-tokens/{apiToken}",
  summary: "Revoke an API token",
  access,
  handle: ({ ctx, params }) => tokens.revokeApiToken(ctx, params.apiToken),
});

export const listEventApiTokens = route({
  ...listing,
  path: "/api/v1/events/{event}/api-tokens",
  summary: "List an event's API tokens",
  handle: ({ ctx, query }) => tokens.listApiTokens(ctx, query),
});

export const createEventApiToken = route({
  ...creating,
  path: "/api/v1/events/{event}/api-tokens",
  summary: "Create an API token for one event",
  handle: ({ ctx, body }) => tokens.createApiToken(ctx, body),
});

export const updateEventApiToken = route({
  ...renaming,
  path: "/api/v1/events/{event}/api-tokens/{apiToken}",
  summary: "Rename an event's API token",
  handle: ({ ctx, params, body }) => tokens.renameApiToken(ctx, params.apiToken, body.name),
});

export const revokeEventApiToken = route({
  method: "DELETE",
  path: "/api/v1/events/{event}/api-tokens/{apiToken}",
  summary: "Revoke an event's API token",
  access,
  handle: ({ ctx, params }) => tokens.revokeApiToken(ctx, params.apiToken),
});

import * as z from "zod";
import * as directory from "../../core/features/accounts/directory.ts";
import { accountChangesSchema } from "../../core/features/accounts/fields.ts";
import * as manage from "../../core/features/accounts/manage.ts";
import { accountSchema, viewAccount } from "../../core/features/accounts/view.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { pageOf, paging, route } from "../framework/route.ts";

const listing = {
  method: "GET",
  access: [all("accounts:read")],
  query: z.strictObject({
    ...paging,
    q: z.string().max(254).optional().describe("Part of an address, a username or a name."),
    banned: z.stringbool().optional(),
  }),
  reply: pageOf(accountSchema),
} as const;

export const listAccounts = route({
  ...listing,
  path: "/api/v1/accounts",
  summary: "List or search accounts",
  handle: ({ ctx, query }) => directory.listAccounts(ctx, { ...query, search: query.q }),
});

export const listEventAccounts = route({
  ...listing,
  path: "/api/v1/events/{event}/accounts",
  summary: "List or search those who are registered or hold a role at an event",
  handle: ({ ctx, query }) => directory.listAccounts(ctx, { ...query, search: query.q }),
});

export const getAccount = route({
  method: "GET",
  path: "/api/v1/accounts/{account}",
  summary: "Get an account",
  access: [all("accounts:read")],
  reply: accountSchema,
  handle: ({ ctx, params }) => directory.getAccount(ctx, params.account),
});

export const getEventAccount = route({
  method: "GET",
  path: "/api/v1/events/{event}/accounts/{account}",
  summary: "Get the account of someone at an event",
  access: [all("accounts:read")],
  reply: accountSchema,
  handle: ({ ctx, params }) => directory.getAccount(ctx, params.account),
});

export const updateAccount = route({
  method: "PATCH",
  path: "/api/v1/accounts/{account}",
  summary: "Change someone's username or profile",
  access: [all("accounts:manage")],
  body: accountChangesSchema,
  reply: accountSchema,
  handle: async ({ ctx, params, body }) =>
    viewAccount(await manage.updateAccount(ctx, params.account, body)),
});

export const setAccountEmail = route({
  method: "PUT",
  path: "/api/v1/accounts/{account}/email",
  summary: "Correct the address of an account",
  description: "Only for an account with no way to sign in and no staff role.",
  access: [all("accounts:manage")],
  body: manage.readdressingSchema,
  reply: accountSchema,
  handle: async ({ ctx, params, body }) =>
    viewAccount(await manage.readdressAccount(ctx, params.account, body.email)),
});

export const banAccount = route({
  method: "POST",
  path: "/api/v1/accounts/{account}/ban",
  summary: "Ban an account",
  access: [all("accounts:manage")],
  reply: accountSchema,
  handle: async ({ ctx, params }) => viewAccount(await manage.banAccount(ctx, params.account)),
});

export const restoreAccount = route({
  method: "POST",
  path: "/api/v1/accounts/{account}/restore",
  summary: "Lift a ban",
  access: [all("accounts:manage")],
  reply: accountSchema,
  handle: async ({ ctx, params }) => viewAccount(await manage.restoreAccount(ctx, params.account)),
});

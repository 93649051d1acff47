import * as z from "zod";
import * as bindings from "../../core/features/access/bindings.ts";
import type { AccountRef } from "../../core/features/accounts/directory.ts";
import { invalidField } from "../../core/kernel/refusals.ts";
import { all } from "../../core/kernel/rights/grants.ts";
import { roleName } from "../../core/kernel/rights/safeguards.ts";
import { idSchema } from "../../platform/ids.ts";
import { emailAddress } from "../../platform/text.ts";
import { instant } from "../../platform/time.ts";
import { pageOf, paging, route } from "../framework/route.ts";

const bindingSchema = z
  .object({
    id: idSchema,
    accountId: idSchema,
    email: z.string(),
    role: z.string(),
    title: z.string().nullable().describe("As the invitation gave it."),
    eventId: idSchema.nullable().describe("Null where the role holds for the whole deployment."),
    active: z.boolean().describe("False until the account's address has been proven."),
    createdAt: instant,
  })
  .meta({ id: "RoleBinding" });

const listing = {
  method: "GET",
  access: [all("roles:read")],
  query: z.strictObject({ ...paging, role: roleName.optional(), accountId: idSchema.optional() }),
  reply: pageOf(bindingSchema),
} as const;

const binding = {
  method: "POST",
  access: [all("roles:grant")],
  body: z.strictObject({
    role: roleName,
    accountId: idSchema.optional(),
    email: emailAddress.optional().describe("In place of `accountId`."),
  }),
  status: 201,
  reply: bindingSchema,
} as const;

function holderIn({ accountId, email }: z.output<typeof binding.body>): AccountRef {
  if (accountId !== undefined && email === undefined) return { id: accountId };
  if (email !== undefined && accountId === undefined) return { email };
  throw invalidField("accountId", "Give either an accountId or an email.", "required");
}

export const listRoleBindings = route({
  ...listing,
  path: "/api/v1/role-bindings",
  summary: "List who holds which role, anywhere",
  handle: ({ ctx, query }) => bindings.listBindings(ctx, query),
});

export const createRoleBinding = route({
  ...binding,
  path: "/api/v1/role-bindings",
  summary: "Give someone a role for the whole deployment",
  handle: ({ ctx, body }) => bindings.bindRole(ctx, holderIn(body), body.role),
});

export const deleteRoleBinding = route({
  method: "DELETE",
  path: "/api/v1/role-bindings/{roleBinding}",
  summary: "Take a role away",
  access: [all("roles:grant")],
  handle: ({ ctx, params }) => bindings.unbindRole(ctx, { id: params.roleBinding }),
});

export const listEventRoleBindings = route({
  ...listing,
  path: "/api/v1/events/{event}/role-bindings",
  summary: "List who holds which role at an event",
  handle: ({ ctx, query }) => bindings.listBindings(ctx, query),
});

export const createEventRoleBinding = route({
  ...binding,
  path: "/api/v1/events/{event}/role-bindings",
  summary: "Give someone a role at an event",
  description: "An event's own staff reach only the event's people. They invite anyone else.",
  handle: ({ ctx, body }) => bindings.bindRole(ctx, holderIn(body), body.role),
});

export const deleteEventRoleBinding = route({
  method: "DELETE",
  path: "/api/v1/events/{event}/role-bindings/{roleBinding}",
  summary: "Take away a role at an event",
  access: [all("roles:grant")],
  handle: ({ ctx, params }) => bindings.unbindRole(ctx, { id: params.roleBinding }),
});

import * as z from "zod";
import * as roles from "../../core/features/access/roles.ts";
import { ACTIONS } from "../../core/kernel/rights/actions.ts";
import { all, grantSchema } from "../../core/kernel/rights/grants.ts";
import { idSchema } from "../../platform/ids.ts";
import { route } from "../framework/route.ts";

const roleSchema = z
  .object({
    id: idSchema.nullable().describe("Null for a built-in role."),
    name: z.string(),
    description: z.string(),
    grants: z.array(grantSchema),
  })
  .meta({ id: "Role" });

const listing = {
  method: "GET",
  access: [all("roles:read"), all("roles:grant")],
  reply: z.object({ items: z.array(roleSchema) }),
} as const;

export const listRoles = route({
  ...listing,
  path: "/api/v1/roles",
  summary: "List built-in and custom roles",
  handle: async ({ ctx }) => ({ items: await roles.listRoles(ctx) }),
});

export const listEventRoles = route({
  ...listing,
  path: "/api/v1/events/{event}/roles",
  summary: "List the roles, as an event's staff",
  handle: async ({ ctx }) => ({ items: await roles.listRoles(ctx) }),
});

export const listActions = route({
  method: "GET",
  path: "/api/v1/actions",
  summary: "List the actions that a role can allow",
  access: "public",
  reply: z.object({ items: z.array(z.object({ action: z.string(), description: z.string() })) }),
  handle: () => ({
    items: Object.entries(ACTIONS).map(([action, description]) => ({ action, description })),
  }),
});

export const createRole = route({
  method: "POST",
  path: "/api/v1/roles",
  summary: "Create a role",
  access: [all("roles:define")],
  body: roles.newRoleSchema,
  status: 201,
  reply: roleSchema,
  handle: ({ ctx, body }) => roles.createRole(ctx, body),
});

export const updateRole = route({
  method: "PATCH",
  path: "/api/v1/roles/{role}",
  summary: "Change a custom role",
  description: "`grants` replaces the stored list. You must hold both the old and the new.",
  access: [all("roles:define")],
  body: roles.roleChangesSchema,
  reply: roleSchema,
  handle: ({ ctx, params, body }) => roles.updateRole(ctx, params.role, body),
});

export const deleteRole = route({
  method: "DELETE",
  path: "/api/v1/roles/{role}",
  summary: "Delete a custom role that nobody holds",
  access: [all("roles:define")],
  handle: ({ ctx, params }) => roles.deleteRole(ctx, params.role),
});

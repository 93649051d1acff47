import { eq, not, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, onViolation, type Step } from "../../platform/batch.ts";
import { newId } from "../../platform/ids.ts";
import { anyRow, inList } from "../../platform/sql.ts";
import { audit } from "../audit/record.ts";
import type { Context, ScopedContext } from "../context.ts";
import { found, parseInput, Refusal } from "../refusals.ts";
import { authorize, authorizeDeployment, can } from "./authorize.ts";
import { BUILT_IN_ROLES, type BuiltInRole, isBuiltInRole } from "./built-in-roles.ts";
import { all, type Grant, grantSchema } from "./grants.ts";
import { mayGive, roleName } from "./safeguards.ts";
import { apiTokens, customRoles, roleBindings } from "./tables.ts";

export interface Role {
  /** Null for a built-in role. */
  id: string | null;
  name: string;
  description: string;
  grants: readonly Grant[];
  spelling?: unknown;
}

const DESCRIPTIONS: Record<BuiltInRole, string> = {
  hacker: "Applies and takes part. Everyone who is signed in holds it.",
  volunteer: "Scans tickets at the door and at checkpoints.",
  judge: "Sees and judges projects.",
  mentor: "Sees teams and projects.",
  sponsor: "Sees what consenting applicants share.",
  organizer: "Runs an event.",
  admin: "Does everything.",
};

export const roleChangesSchema = z
  .strictObject({ description: z.string().max(500), grants: z.array(grantSchema).max(200) })
  .partial();

export const newRoleSchema = roleChangesSchema
  .required({ grants: true })
  .extend({ name: roleName });

async function selectRoles({ db }: Context, where?: SQL): Promise<Role[]> {
  const builtIn = (Object.keys(BUILT_IN_ROLES) as BuiltInRole[]).map((name) => ({
    id: null,
    name,
    description: DESCRIPTIONS[name],
    grants: BUILT_IN_ROLES[name],
  }));
  const custom = await db.select().from(customRoles).where(where).orderBy(customRoles.name);
  return [...builtIn, ...custom];
}

export function listRoles(ctx: ScopedContext): Promise<Role[]> {
  authorize(ctx, all("roles:read"), all("roles:grant"));
  return selectRoles(ctx);
}

/** Those of the named roles that the caller holds, or all of them for someone who may see roles. */
export async function readRoles(ctx: ScopedContext, names: readonly string[]): Promise<Role[]> {
  const held = "roles" in ctx.caller ? ctx.caller.roles.map(({ role }) => role) : [];
  const visible = names.filter((name) => held.includes(name) || can(ctx, all("roles:read")));
  const roles = await selectRoles(ctx, inList(customRoles.name, visible));
  return roles.filter(({ name }) => visible.includes(name));
}

/** Adds a preset's roles, less those that exist and those that the caller could not define. */
export function addRoles({ db, caller }: Context, roles: readonly (Role & { id: string })[]): Step {
  return roles
    .filter(({ grants }) => [all("roles:define"), ...grants].every((one) => can({ caller }, one)))
    .map((role) =>
      db
        .insert(customRoles)
        .values({ ...role, grants: [...role.grants] })
        .onConflictDoNothing(),
    );
}

/** A role can be bound anywhere, so its author must hold its rights everywhere. */
function authorizeDefining({ caller }: Context, grants: readonly Grant[] = []): void {
  authorizeDeployment({ caller }, all("roles:define"));
  const lacked = grants.find((grant) => !can({ caller }, grant));
  if (!lacked) return;
  const message = `You cannot give ${lacked.action} (${lacked.reach}), which you lack.`;
  throw new Refusal("exceeds_own_rights", { message });
}

function mayAlter({ caller }: Context, name: string): Step {
  if (isBuiltInRole(name)) throw new Refusal("role_built_in");
  return [
    guard(anyRow(customRoles, eq(customRoles.name, name)), new Refusal("role_not_found")),
    mayGive({ caller }, [name]),
  ];
}

export async function createRole(
  ctx: Context,
  input: z.input<typeof newRoleSchema>,
  spelling?: unknown,
): Promise<Role> {
  const role = {
    id: newId(ctx.now),
    description: "",
    spelling,
    ...parseInput(newRoleSchema, input),
  };
  authorizeDefining(ctx, role.grants);
  if (isBuiltInRole(role.name.toLowerCase())) throw new Refusal("role_name_taken");
  await ctx.db.batch([
    onViolation("custom_roles.name", new Refusal("role_name_taken")),
    ctx.db.insert(customRoles).values(role),
    audit(ctx, "role.created", { target: role.name, details: { grants: role.grants } }),
  ]);
  return role;
}

export async function updateRole(
  ctx: Context,
  name: string,
  input: z.input<typeof roleChangesSchema>,
): Promise<Role> {
  const changes = parseInput(roleChangesSchema, input);
  authorizeDefining(ctx, changes.grants);
  const [, [updated]] = await ctx.db.batch([
    mayAlter(ctx, name),
    ctx.db
      .update(customRoles)
      .set({ name, ...changes, ...(changes.grants && { spelling: null }) })
      .where(eq(customRoles.name, name))
      .returning(),
    audit(ctx, "role.updated", { target: name, details: { grants: changes.grants } }),
  ]);
  return found(updated, "role_not_found");
}

/** Roles are held by name, so whoever still held this one would inherit its next namesake. */
export async function deleteRole(ctx: Context, name: string): Promise<void> {
  authorizeDefining(ctx);
  const isOnToken = sql`exists (select 1 from json_each(${apiTokens.roles}) where value = ${name})`;
  await ctx.db.batch([
    mayAlter(ctx, name),
    guard(not(anyRow(roleBindings, eq(roleBindings.role, name))), new Refusal("role_in_use")),
    guard(not(anyRow(apiTokens, isOnToken)), new Refusal("role_in_use")),
    ctx.db.delete(customRoles).where(eq(customRoles.name, name)),
    audit(ctx, "role.deleted", { target: name }),
  ]);
}

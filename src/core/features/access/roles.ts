import { eq, not, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, onViolation, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { anyOf, anyRow, inList } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { Context, ScopedContext } from "../../kernel/context.ts";
import { found, parseInput, refusals } from "../../kernel/refusals.ts";
import { authorize, authorizeDeployment, can } from "../../kernel/rights/authorize.ts";
import {
  BUILT_IN_ROLES,
  type BuiltInRole,
  isBuiltInRole,
  isReplaceableRole,
} from "../../kernel/rights/built-in-roles.ts";
import { all, type Grant, grantSchema } from "../../kernel/rights/grants.ts";
import { mayGiveStep, roleName } from "../../kernel/rights/safeguards.ts";
import { accessRefusals } from "./refusals.ts";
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
  reviewer: "Reads and marks applications.",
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
  return [...builtIn.filter(({ name }) => !custom.some((role) => role.name === name)), ...custom];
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
export function addRolesStep(
  { db, caller }: Context,
  roles: readonly (Role & { id: string })[],
): Step {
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
  throw refusals.exceeds_own_rights({ message });
}

function mayAlterStep({ caller }: Context, name: string): Step {
  const refuse = isBuiltInRole(name) ? accessRefusals.role_built_in : accessRefusals.role_not_found;
  return [
    guard(anyRow(customRoles, eq(customRoles.name, name)), refuse()),
    mayGiveStep({ caller }, [name]),
  ];
}

function isHeld(name: string): SQL {
  const isOnToken = sql`exists (select 1 from json_each(${apiTokens.roles}) where value = ${name})`;
  return anyOf(anyRow(roleBindings, eq(roleBindings.role, name)), anyRow(apiTokens, isOnToken));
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
  const plainName = role.name.toLowerCase();
  if (isBuiltInRole(plainName) && !isReplaceableRole(plainName))
    throw accessRefusals.role_name_taken();
  await ctx.db.batch([
    // Or those who hold the built-in role would get these grants by surprise.
    isReplaceableRole(role.name) && guard(not(isHeld(role.name)), accessRefusals.role_name_taken()),
    onViolation("custom_roles.name", accessRefusals.role_name_taken()),
    ctx.db.insert(customRoles).values(role),
    auditStep(ctx, "role.created", { target: role.name, details: { grants: role.grants } }),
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
    mayAlterStep(ctx, name),
    ctx.db
      .update(customRoles)
      .set({ name, ...changes, ...(changes.grants && { spelling: null }) })
      .where(eq(customRoles.name, name))
      .returning(),
    auditStep(ctx, "role.updated", { target: name, details: { grants: changes.grants } }),
  ]);
  return found(updated, accessRefusals.role_not_found);
}

/**
 * Refused while someone holds it: roles are held by name, so they would get any new role of that
 * name.
 */
export async function deleteRole(ctx: Context, name: string): Promise<void> {
  authorizeDefining(ctx);
  await ctx.db.batch([
    mayAlterStep(ctx, name),
    guard(not(isHeld(name)), accessRefusals.role_in_use()),
    ctx.db.delete(customRoles).where(eq(customRoles.name, name)),
    auditStep(ctx, "role.deleted", { target: name }),
  ]);
}

import { asc, eq, gt, type SQL, sql } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { idSchema, newId } from "../../../platform/ids.ts";
import type { Runtime } from "../../../platform/runtime.ts";
import { allOf, anyRow, insertSelect } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { ScopedContext } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import {
  keepsAnAdminStep,
  mayGiveStep,
  notOutrankedStep,
  rolesExistStep,
} from "../../kernel/rights/safeguards.ts";
import { withinScope } from "../../kernel/rights/scope.ts";
import { isInForce } from "../../model/identify/held-roles.ts";
import { accountChangedStep } from "../../model/notify/account.ts";
import type { Read } from "../../model/registrations/lookup.ts";
import { mailAccountLinkStep } from "../accounts/account-links.ts";
import { type AccountRef, findAccountUnchecked } from "../accounts/directory.ts";
import { accountRefusals } from "../accounts/refusals.ts";
import { type Account, accounts } from "../accounts/tables.ts";
import { accessRefusals } from "./refusals.ts";
import { roleBindings } from "./tables.ts";

export type Binding = Omit<typeof roleBindings.$inferSelect, "handedOver" | "unasked"> & {
  email: string;
  /** False until the account's address has been proven, unless the role was handed over. */
  active: boolean;
};

interface Holding {
  accountId: string;
  role: string;
}

function selectBindings({ db }: Runtime, where: SQL, limit = 1): Read<Binding> {
  const { id, accountId, role, title, eventId, provided, createdAt } = roleBindings;
  const active = sql`${isInForce}`.mapWith(Boolean);
  return db
    .select({
      id,
      accountId,
      role,
      title,
      eventId,
      provided,
      createdAt,
      email: accounts.email,
      active,
    })
    .from(roleBindings)
    .innerJoin(accounts, eq(accounts.id, accountId))
    .where(where)
    .orderBy(asc(id))
    .limit(limit);
}

function isHolding({ event }: ScopedContext, { accountId, role }: Holding): SQL {
  return allOf(
    eq(roleBindings.accountId, accountId),
    eq(roleBindings.role, role),
    sql`${roleBindings.eventId} is ${event?.id ?? null}`,
  );
}

/** Binds a role. One that a sign-in provider gave becomes permanent. */
export function insertBindingStep(
  ctx: ScopedContext,
  holding: Holding & { title?: string | undefined; unasked?: boolean },
  id = newId(ctx.now),
): Step {
  const values = { ...holding, id, eventId: ctx.event?.id, createdAt: ctx.now };
  return [
    insertSelect(
      roleBindings,
      values,
      sql`where true on conflict do update
    set title = coalesce(excluded.title, title), provided = 0, unasked = unasked and excluded.unasked`,
    ),
    accountChangedStep(ctx, holding.accountId),
  ];
}

/** Puts a binding in force whether or not its address has been proven. */
export function handOverStep(ctx: ScopedContext, holding: Holding): Step {
  return ctx.db.update(roleBindings).set({ handedOver: true }).where(isHolding(ctx, holding));
}

export async function listBindings(
  ctx: ScopedContext,
  query: PageRequest & Partial<Holding>,
): Promise<Page<Binding>> {
  const { caller } = ctx;
  const isOwn = caller.kind === "session" && query.accountId === caller.account.id;
  if (!isOwn) authorize(ctx, all("roles:read"));
  const after = readCursor(query, idSchema);
  const where = allOf(
    withinScope(ctx, roleBindings.eventId),
    after === undefined ? undefined : gt(roleBindings.id, after),
    query.role === undefined ? undefined : eq(roleBindings.role, query.role),
    query.accountId === undefined ? undefined : eq(roleBindings.accountId, query.accountId),
  );
  return toPage(await selectBindings(ctx, where, query.limit + 1), query, ({ id }) => id);
}

/** Giving a role twice changes nothing. An unproven address is mailed a link that proves it. */
export function grantRoleStep(ctx: ScopedContext, to: Account, role: string): Step {
  authorize(ctx, all("roles:grant"));
  const { id: accountId, email, emailVerifiedAt, passwordHash } = to;
  const id = newId(ctx.now);
  const template = passwordHash === null ? "claim-account" : "verify-email";
  return [
    rolesExistStep([role], "role"),
    mayGiveStep(ctx, [role]),
    guard(
      anyRow(accounts, eq(accounts.id, accountId), eq(accounts.email, email)),
      accountRefusals.account_not_found(),
    ),
    insertBindingStep(ctx, { accountId, role, unasked: true }, id),
    emailVerifiedAt === null &&
      mailAccountLinkStep(ctx, template, email, anyRow(roleBindings, eq(roleBindings.id, id))),
    auditStep(ctx, "role.granted", { target: accountId, details: { role } }),
  ];
}

export async function bindRole(ctx: ScopedContext, to: AccountRef, role: string): Promise<Binding> {
  authorize(ctx, all("roles:grant"));
  const account = await findAccountUnchecked(ctx, to);
  const [, [binding]] = await ctx.db.batch([
    grantRoleStep(ctx, account, role),
    selectBindings(ctx, isHolding(ctx, { accountId: account.id, role })),
  ]);
  return found(binding, accessRefusals.role_binding_not_found);
}

/** Takes away a role that is bound at the context's event, or without one, for the deployment. */
export function revokeRoleStep(ctx: ScopedContext, { accountId, role }: Holding): Step {
  authorize(ctx, all("roles:grant"));
  const isThisOne = isHolding(ctx, { accountId, role });
  return [
    guard(anyRow(roleBindings, isThisOne), accessRefusals.role_binding_not_found()),
    notOutrankedStep(ctx, accountId),
    keepsAnAdminStep(isThisOne),
    ctx.db.delete(roleBindings).where(isThisOne),
    accountChangedStep(ctx, accountId),
    auditStep(ctx, "role.revoked", { target: accountId, details: { role } }),
  ];
}

export async function unbindRole(ctx: ScopedContext, { id }: { id: string }): Promise<void> {
  authorize(ctx, all("roles:grant"));
  const where = allOf(eq(roleBindings.id, id), withinScope(ctx, roleBindings.eventId));
  const { eventId, ...holding } = found(
    (await selectBindings(ctx, where))[0],
    accessRefusals.role_binding_not_found,
  );
  const there = { ...ctx, event: eventId === null ? undefined : { id: eventId } };
  await ctx.db.batch([revokeRoleStep(there, holding)]);
}

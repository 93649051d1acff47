import { eq, gt, ne, type SQL, sql } from "drizzle-orm";
import { guard, rows } from "../../../platform/batch.ts";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize, can } from "../../kernel/rights/authorize.ts";
import { all, self } from "../../kernel/rights/grants.ts";
import {
  inEvent,
  type Read,
  registrationMustStep,
  requireOwn,
} from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { type Status, statusSql } from "../../model/registrations/status.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { accounts } from "../accounts/tables.ts";
import { fitToBudgetStep } from "./budget.ts";
import { isHeld, MAY_COME, ofEvent, ownerHasStatus, totalOf } from "./held.ts";
import { travelRefusals } from "./refusals.ts";
import { travelSettings } from "./settings.ts";
import { reimbursements } from "./tables.ts";

export interface Reimbursement {
  registrationId: string;
  amountCents: number;
  meters: number | null;
  overridden: boolean;
  held: boolean;
  email?: string;
  status?: Status;
}

function selectAmounts(ctx: EventContext, where: SQL, limit: number): Read<Reimbursement> {
  const { db, event, now } = ctx;
  const { registrationId, amountCents, meters, overridden } = reimbursements;
  const ofOwner = <Value>(value: SQL): SQL<Value> =>
    sql`${sql`(select ${value} from ${registrations}, ${accounts}
      where ${registrations.id} = ${registrationId} and ${accounts.id} = ${registrations.accountId})`}`;
  const person = can(ctx, all("registrations:read")) && {
    email: ofOwner<string>(sql`${accounts.email}`),
    status: ofOwner<Status>(statusSql(event, now)),
  };
  const held = sql`${isHeld(ctx)}`.mapWith(Boolean);
  return db
    .select({ registrationId, amountCents, meters, overridden, held, ...person })
    .from(reimbursements)
    .where(allOf(ofEvent(ctx), where))
    .orderBy(registrationId)
    .limit(limit) as Read<Reimbursement>;
}

interface Totals {
  heldCents: number;
  /** Of everyone who may still come. */
  totalCents: number;
}

export async function listReimbursements(
  ctx: EventContext,
  page: PageRequest,
): Promise<Page<Reimbursement> & Totals & { currency: string }> {
  authorize(ctx, all("travel:manage"));
  const after = gt(reimbursements.registrationId, readCursor(page, idSchema) ?? "");
  const [listed, [totals = { heldCents: 0, totalCents: 0 }]] = await ctx.db.batch([
    selectAmounts(ctx, after, page.limit + 1),
    rows<Totals>(sql`select ${totalOf(ctx, isHeld(ctx))} as heldCents,
      ${totalOf(ctx, ownerHasStatus(ctx, MAY_COME))} as totalCents`),
  ]);
  const currency = travelSettings.of(ctx.event).travelCurrency;
  return { ...toPage(listed, page, (item) => item.registrationId), ...totals, currency };
}

/** About a row of `reimbursements`: its owner may know of it. */
export const isDisclosed: SQL = anyRow(
  registrations,
  eq(registrations.id, reimbursements.registrationId),
  sql`${registrations.releasedDecision} = 'accepted'`,
);

/** About a row of `reimbursements`. Staff who applied see their own amount as any applicant does. */
function isVisibleSql(ctx: EventContext, isOwn: SQL): SQL {
  return can(ctx, all("travel:manage"))
    ? sql`(not (${isOwn}) or ${isDisclosed})`
    : allOf(isOwn, isDisclosed);
}

function centsSql(isVisible: SQL): SQL<number | null> {
  return sql`(select ${reimbursements.amountCents} from ${reimbursements}
    where ${reimbursements.registrationId} = ${registrations.id} and ${isVisible})`;
}

/** The amount of the row of `registrations` in scope as its owner may know it, or null. */
export const ownCentsSql: SQL<number | null> = centsSql(isDisclosed);

/** The amount of the row of `registrations` in scope as the caller may know it, or null. */
export function visibleCentsSql(ctx: EventContext, isOwn: SQL): SQL<number | null> {
  return centsSql(isVisibleSql(ctx, isOwn));
}

/** The cents of those registrations, by id, less the amounts that the caller may not know of. */
async function readAmounts(
  ctx: EventContext,
  registrationIds: readonly string[],
): Promise<Map<string, number>> {
  const isOwn = inList(
    reimbursements.registrationId,
    ctx.own.map(({ id }) => id),
  );
  const isVisible = isVisibleSql(ctx, isOwn);
  const visible = await ctx.db
    .select()
    .from(reimbursements)
    .where(allOf(inList(reimbursements.registrationId, registrationIds), ofEvent(ctx), isVisible));
  return new Map(visible.map(({ registrationId, amountCents }) => [registrationId, amountCents]));
}

/** The amount is null both where there is none and until their acceptance is released. */
export async function ownReimbursement(
  ctx: EventContext,
  kind?: string,
): Promise<{ amountCents: number | null; currency: string }> {
  authorize(ctx, self("registrations:read"));
  const { id } = requireOwn(ctx, kind);
  const amountCents = (await readAmounts(ctx, [id])).get(id) ?? null;
  return { amountCents, currency: travelSettings.of(ctx.event).travelCurrency };
}

/** Sets one person's amount. It may pass the cap, but not what held amounts leave of the budget. */
export async function overrideReimbursement(
  ctx: EventContext,
  registrationId: string,
  amountCents: number,
): Promise<Reimbursement> {
  authorize(ctx, all("travel:manage"));
  const { db, event } = ctx;
  const budget = travelSettings.of(event).travelBudgetCents;
  const theirs = eq(reimbursements.registrationId, registrationId);
  const heldByOthers = totalOf(ctx, ne(reimbursements.registrationId, registrationId), isHeld(ctx));
  const [, [overridden]] = await db.batch([
    [
      registrationMustStep(
        registrationId,
        inEvent(event),
        registrationRefusals.registration_not_found,
      ),
      budget !== null &&
        guard(
          sql`${amountCents} <= max(${budget} - ${heldByOthers}, ${totalOf(ctx, theirs, isHeld(ctx))})`,
          travelRefusals.travel_budget_spent(),
        ),
      db
        .insert(reimbursements)
        .values({ registrationId, eventId: event.id, amountCents, overridden: true })
        .onConflictDoUpdate({
          target: reimbursements.registrationId,
          set: { amountCents, overridden: true },
        }),
      budget !== null && fitToBudgetStep(ctx, budget, theirs),
      auditStep(ctx, "reimbursement.overridden", {
        target: registrationId,
        details: { amountCents },
      }),
    ],
    selectAmounts(ctx, theirs, 1),
  ]);
  return found(overridden, travelRefusals.reimbursement_not_found);
}

/** The next allocation works the person out afresh. */
export async function deleteReimbursement(
  ctx: EventContext,
  registrationId: string,
): Promise<void> {
  authorize(ctx, all("travel:manage"));
  const theirs = allOf(eq(reimbursements.registrationId, registrationId), ofEvent(ctx));
  await ctx.db.batch([
    guard(anyRow(reimbursements, theirs), travelRefusals.reimbursement_not_found()),
    ctx.db.delete(reimbursements).where(theirs),
    auditStep(ctx, "reimbursement.deleted", { target: registrationId }),
  ]);
}

import { eq, isNotNull, isNull, type SQL } from "drizzle-orm";
import { guard, onViolation, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow, inList } from "../../../platform/sql.ts";
import { requireSelection, type Selection, selectionSql } from "../../features/search/selection.ts";
import { leaveTeamsStep } from "../../features/teams/membership.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found, invalidField } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import {
  type Registrant,
  selectRegistrants,
  theRegistration,
} from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { registrations } from "../../model/registrations/tables.ts";

/** The ids go to D1 as one parameter, which may take 2 MB. */
const MAX_AT_ONCE = 50_000;

/** Deletes registrations that are in no team, and frees their seats. */
export function markDeletedStep(ctx: EventContext, scope: SQL): Step {
  const change = changeRegistrationsStep(ctx, {
    action: "deleted",
    scope,
    when: isNull(registrations.deletedAt),
    set: { deletedAt: ctx.now },
  });
  return changeSeatsStep(ctx, { many: change.touched, only: "frees" }, change);
}

function deleteStep(ctx: EventContext, scope: SQL): Step {
  return [leaveTeamsStep(ctx, scope), markDeletedStep(ctx, scope)];
}

/**
 * Keeps the answers, files and history. The person may apply again. With `kind`, a registration of
 * another kind is not found.
 */
export async function deleteRegistration(
  ctx: EventContext,
  id: string,
  kind?: string,
): Promise<void> {
  authorize(ctx, all("registrations:delete"));
  await ctx.db.batch([
    guard(
      anyRow(
        registrations,
        theRegistration(ctx.event, id),
        kind ? eq(registrations.kind, kind) : undefined,
      ),
      registrationRefusals.registration_not_found(),
    ),
    deleteStep(ctx, eq(registrations.id, id)),
    auditStep(ctx, "registration.deleted", { target: id }),
  ]);
}

/** Gives the ids. They are read first, because leaving teams would change what a filter matches. */
export async function deleteInBulk(
  ctx: EventContext,
  selection: Selection,
  { dryRun }: { dryRun: boolean },
): Promise<string[]> {
  authorize(ctx, all("registrations:delete"));
  requireSelection(selection);
  const selected = await ctx.db
    .select({ id: registrations.id })
    .from(registrations)
    .where(await selectionSql(ctx, selection))
    .limit(MAX_AT_ONCE + 1);
  if (selected.length > MAX_AT_ONCE) throw invalidField("filter", "Delete at most 50,000 at once.");
  const ids = selected.map(({ id }) => id);
  if (dryRun || ids.length === 0) return ids;
  await ctx.db.batch([
    deleteStep(ctx, inList(registrations.id, ids)),
    auditStep(ctx, "registrations.deleted", { details: { count: ids.length } }),
  ]);
  return ids;
}

/** Someone who is due a seat needs a free one. Their team is not rejoined. */
export async function restoreRegistration(ctx: EventContext, id: string): Promise<Registrant> {
  authorize(ctx, all("registrations:delete"));
  const scope = allOf(eq(registrations.id, id), eq(registrations.eventId, ctx.event.id));
  const [, [restored]] = await ctx.db.batch([
    [
      guard(anyRow(registrations, scope), registrationRefusals.registration_not_found()),
      guard(
        anyRow(registrations, scope, isNotNull(registrations.deletedAt)),
        registrationRefusals.registration_not_deleted(),
      ),
      onViolation("registrations.account_id", registrationRefusals.registered_since()),
      changeSeatsStep(
        ctx,
        { one: scope, only: "takes" },
        changeRegistrationsStep(ctx, { action: "restored", scope, set: { deletedAt: null } }),
      ),
      auditStep(ctx, "registration.restored", { target: id }),
    ],
    selectRegistrants(ctx, scope),
  ]);
  return found(restored, registrationRefusals.registration_not_found);
}

import { eq, isNotNull, isNull, type SQL } from "drizzle-orm";
import { guard, onViolation, type Step } from "../../platform/batch.ts";
import { allOf, anyRow, inList } from "../../platform/sql.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { freeExpiredSeats, refillSoon, settleSeats } from "../admissions/seats.ts";
import { audit } from "../audit/record.ts";
import type { EventContext } from "../context.ts";
import { requireSelection, type Selection, selectionSql } from "../query/selection.ts";
import { found, invalidField, Refusal } from "../refusals.ts";
import { changeRegistrations } from "../registrations/change.ts";
import { type Registrant, selectRegistrants, theRegistration } from "../registrations/lookup.ts";
import { registrations } from "../registrations/tables.ts";
import { leaveTeams } from "../teams/membership.ts";

/** The ids travel as one parameter, which may take 2 MB. */
const MOST_AT_ONCE = 50_000;

function deletion(ctx: EventContext, scope: SQL): Step {
  const { steps } = changeRegistrations(ctx, {
    action: "deleted",
    scope,
    when: isNull(registrations.deletedAt),
    set: { deletedAt: ctx.now, holdsSeat: false },
  });
  return [leaveTeams(ctx, scope), steps, refillSoon(ctx)];
}

/** Keeps the answers, files and history. The person may apply again. With `kind`, no other is found. */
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
      new Refusal("registration_not_found"),
    ),
    deletion(ctx, eq(registrations.id, id)),
    audit(ctx, "registration.deleted", { target: id }),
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
    .limit(MOST_AT_ONCE + 1);
  if (selected.length > MOST_AT_ONCE)
    throw invalidField("filter", "Delete at most 50,000 at once.");
  const ids = selected.map(({ id }) => id);
  if (dryRun || ids.length === 0) return ids;
  await ctx.db.batch([
    deletion(ctx, inList(registrations.id, ids)),
    audit(ctx, "registrations.deleted", { details: { count: ids.length } }),
  ]);
  return ids;
}

/** Someone who is due a seat needs a free one. Their team is not rejoined. */
export async function restoreRegistration(ctx: EventContext, id: string): Promise<Registrant> {
  authorize(ctx, all("registrations:delete"));
  const scope = allOf(eq(registrations.id, id), eq(registrations.eventId, ctx.event.id));
  const [, [restored]] = await ctx.db.batch([
    [
      guard(anyRow(registrations, scope), new Refusal("registration_not_found")),
      guard(
        anyRow(registrations, scope, isNotNull(registrations.deletedAt)),
        new Refusal("registration_not_deleted"),
      ),
      onViolation("registrations.account_id", new Refusal("registered_since")),
      freeExpiredSeats(ctx),
      changeRegistrations(ctx, { action: "restored", scope, set: { deletedAt: null } }).steps,
      settleSeats(ctx, scope),
      audit(ctx, "registration.restored", { target: id }),
    ],
    selectRegistrants(ctx, scope),
  ]);
  return found(restored, "registration_not_found");
}

import { eq, not, type SQL, sql } from "drizzle-orm";
import { guard, rows, type Step } from "../../../platform/batch.ts";
import { allOf, anyRow, inList, insertSelect } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { inPieces } from "../../kernel/pieces.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { isKeyAskedSql } from "../../model/forms/asked.ts";
import { TRAVEL_MODES } from "../../model/forms/common-questions.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { measureTripsUnchecked, selectRemembered, type Trip } from "./distances.ts";
import { ADMITTED, hasStatus, isHeld, MAY_COME, ofEvent, totalOf } from "./held.ts";
import { centsDue, needsDistance, shareOf } from "./rates.ts";
import { travelRefusals } from "./refusals.ts";
import { travelSettings } from "./settings.ts";
import { reimbursements } from "./tables.ts";

/** The amounts go to D1 as JSON parameters, each of which may take 2 MB. */
const ROWS_PER_STATEMENT = 20_000;
const LONGEST_ADDRESS = 300;

export interface AllocationRequest {
  dryRun?: boolean | undefined;
  /** Only those whose acceptance has been released. */
  acceptedOnly?: boolean | undefined;
  registrationIds?: readonly string[] | undefined;
}

interface Share {
  registrationId: string;
  meters: number | null;
  /** By the rate and the cap, before the budget shrinks it. */
  dueCents: number;
  amountCents: number;
}

export interface Allocation {
  currency: string;
  heldCents: number;
  dueCents: number;
  allocatedCents: number;
  /** How many people are left out because their distance is not known yet. */
  unmeasured: number;
  items: Share[];
}

type Traveller = Trip & { registrationId: string };

function travellersQuery(ctx: EventContext, request: AllocationRequest): SQL {
  const origin = sql`substr(trim(${registrations.answers} ->> '$.travelOrigin'), 1, ${LONGEST_ADDRESS})`;
  const mode = sql`lower(${registrations.answers} ->> '$.travelMode')`;
  const isCovered = allOf(
    eq(registrations.eventId, ctx.event.id),
    request.registrationIds && inList(registrations.id, request.registrationIds),
    hasStatus(ctx, request.acceptedOnly ? ADMITTED : MAY_COME),
    sql`${origin} <> ''`,
    inList(mode, TRAVEL_MODES),
    isKeyAskedSql(ctx, "travelOrigin"),
    isKeyAskedSql(ctx, "travelMode"),
    not(anyRow(reimbursements, eq(reimbursements.registrationId, registrations.id), isHeld(ctx))),
  );
  return sql`select ${registrations.id} as registrationId, ${origin} as origin, ${mode} as mode
    from ${registrations} where ${isCovered} order by ${registrations.id}`;
}

async function workOut(ctx: EventContext, request: AllocationRequest): Promise<Allocation> {
  const settings = travelSettings.of(ctx.event);
  const [travellers, [held], remembered] = await ctx.db.batch([
    rows<Traveller>(travellersQuery(ctx, request)),
    rows<{ cents: number }>(sql`select ${totalOf(ctx, isHeld(ctx))} as cents`),
    selectRemembered(ctx),
  ]);
  const heldCents = held?.cents ?? 0;
  const available = (settings.travelBudgetCents ?? Infinity) - heldCents;
  if (available <= 0) throw travelRefusals.travel_budget_spent();

  const isMeasured = ({ mode }: Trip): boolean => needsDistance(settings, mode);
  const distanceOf = await measureTripsUnchecked(ctx, travellers.filter(isMeasured), remembered);
  const dues = travellers.flatMap((traveller) => {
    const { registrationId, mode } = traveller;
    const meters = isMeasured(traveller) ? distanceOf(traveller) : null;
    if (meters === undefined) return [];
    return [{ registrationId, meters, dueCents: centsDue(settings, mode, meters) }];
  });
  const dueCents = dues.reduce((sum, due) => sum + due.dueCents, 0);
  const items = dues.map((due) => ({
    ...due,
    amountCents: shareOf(due.dueCents, dueCents, available),
  }));
  return {
    currency: settings.travelCurrency,
    heldCents,
    dueCents,
    allocatedCents: items.reduce((sum, item) => sum + item.amountCents, 0),
    unmeasured: travellers.length - items.length,
    items,
  };
}

function storeStep({ event }: EventContext, shares: readonly Share[]): Step {
  return inPieces(shares, ROWS_PER_STATEMENT).map((part) => {
    const given = part.map((share) => [share.registrationId, share.amountCents, share.meters]);
    return insertSelect(
      reimbursements,
      {
        registrationId: sql`value ->> 0`,
        eventId: event.id,
        amountCents: sql`value ->> 1`,
        meters: sql`value ->> 2`,
      },
      sql`from json_each(${JSON.stringify(given)}) where true on conflict do nothing`,
    );
  });
}

/** Replaces every amount that is not held with a share of what the held ones leave of the budget. */
export async function allocateReimbursements(
  ctx: EventContext,
  request: AllocationRequest = {},
): Promise<Allocation> {
  authorize(ctx, all("travel:manage"));
  const allocation = await workOut(ctx, request);
  if (request.dryRun) return allocation;
  const { items, unmeasured, allocatedCents } = allocation;
  if (unmeasured > 0) {
    const message = `The distances of ${unmeasured} people are not known yet. Send this again.`;
    throw travelRefusals.distances_pending({ message });
  }
  const budget = travelSettings.of(ctx.event).travelBudgetCents;
  await ctx.db.batch([
    ctx.db.delete(reimbursements).where(allOf(ofEvent(ctx), not(isHeld(ctx)))),
    storeStep(ctx, items),
    // An amount may have become held while Google was being asked.
    budget !== null && guard(sql`${totalOf(ctx)} <= ${budget}`, travelRefusals.amounts_changed()),
    auditStep(ctx, "reimbursements.allocated", {
      details: { count: items.length, allocatedCents },
    }),
  ]);
  return allocation;
}

import { desc, eq, isNotNull, isNull, lt, type SQL } from "drizzle-orm";
import { guard, type Step } from "../../../platform/batch.ts";
import { idSchema } from "../../../platform/ids.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import { auditStep } from "../../kernel/audit/record.ts";
import type { EventContext } from "../../kernel/context.ts";
import { type Page, type PageRequest, readCursor, toPage } from "../../kernel/paging.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { announceScansStep } from "../../model/notify/webhooks.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import {
  inEvent,
  registrationMustStep,
  theRegistration,
} from "../../model/registrations/lookup.ts";
import { registrationRefusals } from "../../model/registrations/refusals.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { type Attendee, selectAttendees, viewAttendee } from "./attendees.ts";
import { checkpointIdSql, checkpointMustExistStep } from "./checkpoints.ts";
import { doorRefusals } from "./refusals.ts";
import { type Scan, scans } from "./tables.ts";

export interface ScanFilter {
  checkpoint?: string | undefined;
  /** True keeps only scans at the door, and false only those at checkpoints. */
  door?: boolean | undefined;
  registrationId?: string | undefined;
  flagged?: boolean | undefined;
}

/** The most recently received first, less those that were undone. */
export async function listScans(
  ctx: EventContext,
  { checkpoint, door, registrationId, flagged, ...page }: ScanFilter & PageRequest,
): Promise<Page<Scan>> {
  authorize(ctx, all("door:scan"), all("door:manage"));
  const { db, event } = ctx;
  const before = readCursor(page, idSchema);
  const where = allOf(
    eq(scans.eventId, event.id),
    isNull(scans.undoneAt),
    checkpoint ? eq(scans.checkpointId, checkpointIdSql(event, checkpoint)) : undefined,
    door === undefined ? undefined : (door ? isNull : isNotNull)(scans.checkpointId),
    registrationId ? eq(scans.registrationId, registrationId) : undefined,
    flagged === undefined ? undefined : (flagged ? isNotNull : isNull)(scans.flag),
    before ? lt(scans.id, before) : undefined,
  );
  const [, listed] = await db.batch([
    checkpoint !== undefined && checkpointMustExistStep(event, checkpoint),
    db
      .select()
      .from(scans)
      .where(where)
      .orderBy(desc(scans.id))
      .limit(page.limit + 1),
  ]);
  return toPage(listed, page, ({ id }) => id);
}

function undoStep(ctx: EventContext, which: SQL): Step {
  const standing = allOf(which, isNull(scans.undoneAt));
  return [
    announceScansStep(ctx, "undone", standing),
    ctx.db.update(scans).set({ undoneAt: ctx.now }).where(standing),
  ];
}

/** The steps that take a check-in back. */
export function undoCheckInStep(ctx: EventContext, registrationId: string): Step {
  const scope = theRegistration(ctx.event, registrationId);
  return [
    registrationMustStep(
      registrationId,
      inEvent(ctx.event),
      registrationRefusals.registration_not_found,
    ),
    registrationMustStep(
      registrationId,
      isNotNull(registrations.checkedInAt),
      doorRefusals.not_checked_in,
    ),
    changeRegistrationsStep(ctx, { action: "checkInUndone", scope, set: { checkedInAt: null } }),
    undoStep(
      ctx,
      allOf(
        eq(scans.registrationId, registrationId),
        isNull(scans.checkpointId),
        isNull(scans.flag),
      ),
    ),
    auditStep(ctx, "check-in.undone", { target: registrationId }),
  ];
}

/** A confirmed person keeps their place, and can check in again. */
export async function undoCheckIn(ctx: EventContext, registrationId: string): Promise<Attendee> {
  authorize(ctx, all("door:scan"));
  const [, [row]] = await ctx.db.batch([
    // Someone whose acceptance was reversed after they came held a seat only by being there.
    changeSeatsStep(
      ctx,
      { one: eq(registrations.id, registrationId), only: "frees" },
      undoCheckInStep(ctx, registrationId),
    ),
    selectAttendees(ctx, theRegistration(ctx.event, registrationId)),
  ]);
  return viewAttendee(ctx, row);
}

/** Takes back a scan at a checkpoint, so that it no longer counts towards the limit. */
export async function undoScan(ctx: EventContext, id: string): Promise<void> {
  authorize(ctx, all("door:scan"));
  const theScan = allOf(eq(scans.id, id), eq(scans.eventId, ctx.event.id), isNull(scans.undoneAt));
  const message =
    "There is no such scan at a checkpoint. A check-in is undone by its registration.";
  await ctx.db.batch([
    guard(
      anyRow(scans, theScan, isNotNull(scans.checkpointId)),
      doorRefusals.scan_not_found({ message }),
    ),
    undoStep(ctx, theScan),
    auditStep(ctx, "scan.undone", { target: id }),
  ]);
}

import { eq, sql } from "drizzle-orm";
import { rows } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { allOf, insertSelect } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { found } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { accountIdOf } from "../../kernel/rights/caller.ts";
import { all } from "../../kernel/rights/grants.ts";
import { announceScansStep } from "../../model/notify/webhooks.ts";
import { checkpointMustExistStep } from "./checkpoints.ts";
import { cluesOf, type Identity } from "./identity.ts";
import { refusalFor } from "./problems.ts";
import { doorRefusals } from "./refusals.ts";
import { type Scan, scans } from "./tables.ts";
import { type Verdict, verdictsOn } from "./verdicts.ts";

export interface Movement {
  person: Identity;
  direction: "enter" | "exit";
  movedAt?: number | undefined;
}

/**
 * Records that someone entered or left a meeting. They have one scan there however often they come
 * and go, which keeps the earliest entry and the exit that was reported last.
 */
export async function recordMovement(
  ctx: EventContext,
  checkpoint: string,
  { person, direction, movedAt: at = ctx.now }: Movement,
): Promise<Scan> {
  authorize(ctx, all("door:scan"));
  const { db, event, now } = ctx;
  const id = newId(now);
  const newScan = { ...cluesOf(ctx, person), nonce: id, scannedAt: at, checkpoint };
  const verdicts = verdictsOn(ctx, [newScan], { pastLimit: true });
  const visitNonce = sql`'visit ' || checkpoint_id || ' ' || registration_id`;
  const visit = {
    id,
    eventId: event.id,
    nonce: visitNonce,
    registrationId: sql`registration_id`,
    checkpointId: sql`checkpoint_id`,
    scannedAt: at,
    receivedAt: now,
    scannerId: accountIdOf(ctx.caller),
    count: sql`count`,
    ...(direction === "enter" ? { enteredAt: at } : { exitedAt: at }),
  };
  const merge = sql`on conflict (event_id, nonce) do update set undone_at = null,
    entered_at = coalesce(min(entered_at, excluded.entered_at), entered_at, excluded.entered_at),
    exited_at = coalesce(excluded.exited_at, exited_at)`;

  const ifPassing = sql`from (${verdicts}) where problem is null`;
  const theVisit = allOf(
    eq(scans.eventId, event.id),
    eq(scans.nonce, sql`(select ${visitNonce} ${ifPassing})`),
  );

  const [, [verdict], , [scan]] = await db.batch([
    checkpointMustExistStep(event, checkpoint),
    rows<Verdict>(verdicts),
    insertSelect(scans, visit, sql`${ifPassing} ${merge}`),
    db.select().from(scans).where(theVisit),
    announceScansStep(ctx, "moved", theVisit),
  ]);
  if (verdict?.problem) throw refusalFor(verdict.problem);
  return found(scan, doorRefusals.scan_not_found);
}

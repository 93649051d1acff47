import { eq, sql } from "drizzle-orm";
import { guard, rows } from "../../../platform/batch.ts";
import { allOf, inList } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { holdKeyStep } from "../../kernel/idempotency/once.ts";
import { invalidFields } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { listCheckpoints } from "./checkpoints.ts";
import { cluesOf, type Identity } from "./identity.ts";
import { doorRefusals } from "./refusals.ts";
import { checkpoints, type Scan, scans } from "./tables.ts";
import {
  checkInScannedStep,
  type NewScan,
  scansWithNonces,
  storeScansStep,
  verdictsOn,
} from "./verdicts.ts";

export interface OfflineScan {
  person: Identity;
  nonce: string;
  scannedAt: number;
  /** An id or a key. With none, it is a check-in. */
  checkpoint?: string | undefined;
}

export interface Upload {
  /** How many scans were new. */
  recorded: number;
  /** The stored scan for each nonce, new or not, in the order of the upload. */
  items: Scan[];
}

/** One entry for each nonce, with its checkpoint's id. */
async function newScansFor(
  ctx: EventContext,
  uploaded: readonly OfflineScan[],
): Promise<NewScan[]> {
  const known = await listCheckpoints(ctx);
  const ids = new Map(known.flatMap(({ id, key }) => [id, key].map((ref) => [ref, id] as const)));
  const errors = uploaded.flatMap(({ checkpoint }, index) =>
    checkpoint === undefined || ids.has(checkpoint)
      ? []
      : [
          {
            field: `scans.${index}.checkpoint`,
            code: "not_found",
            message: "There is no such checkpoint.",
          },
        ],
  );
  if (errors.length > 0) throw invalidFields(errors);

  const newScans = new Map<string, NewScan>();
  for (const { person, nonce, scannedAt, checkpoint } of uploaded) {
    if (newScans.has(nonce)) continue;
    const id = checkpoint && ids.get(checkpoint);
    newScans.set(nonce, { ...cluesOf(ctx, person), nonce, scannedAt, checkpoint: id });
  }
  return [...newScans.values()];
}

/** Keeps every scan, because it happened, and flags those that would have been refused. */
export async function uploadScans(
  ctx: EventContext,
  uploaded: readonly OfflineScan[],
): Promise<Upload> {
  authorize(ctx, all("door:scan"));
  const { db, event } = ctx;
  const newScans = await newScansFor(ctx, uploaded);
  const atTheDoor = newScans.filter(({ checkpoint }) => checkpoint === undefined);
  const inside = newScans.filter(({ checkpoint }) => checkpoint !== undefined);
  const used = [...new Set(inside.flatMap(({ checkpoint }) => checkpoint ?? []))];
  const checkIns = checkInScannedStep(ctx, atTheDoor);

  // The meal's device may have uploaded before the door's did.
  const clearEarlyFlags = db
    .update(scans)
    .set({ flag: null })
    .where(
      allOf(
        sql`${scans.registrationId} in (select id from ${registrations} where ${checkIns.touched})`,
        eq(scans.flag, "notCheckedIn"),
        sql`${scans.scannedAt} >= (select ${registrations.checkedInAt} from ${registrations}
          where ${registrations.id} = ${scans.registrationId})`,
      ),
    );
  const stillThere = sql`(select count(*) from ${checkpoints} where ${inList(checkpoints.id, used)})`;
  const hasNonce = scansWithNonces(event, newScans);

  const [, [before], , stored] = await db.batch([
    guard(sql`${stillThere} = ${used.length}`, doorRefusals.checkpoint_not_found()),
    rows<{ known: number }>(sql`select count(*) as known from ${scans} where ${hasNonce}`),
    [
      holdKeyStep(ctx),
      storeScansStep(ctx, verdictsOn(ctx, atTheDoor), "all"),
      checkIns,
      clearEarlyFlags,
      storeScansStep(ctx, verdictsOn(ctx, inside), "all"),
    ],
    db.select().from(scans).where(hasNonce),
  ]);
  const byNonce = new Map(stored.map((scan) => [scan.nonce, scan]));
  return {
    recorded: stored.length - (before?.known ?? 0),
    items: newScans.flatMap(({ nonce }) => byNonce.get(nonce) ?? []),
  };
}

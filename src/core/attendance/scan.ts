import { eq, not } from "drizzle-orm";
import { z } from "zod";
import { rows, type Step } from "../../platform/batch.ts";
import { newId } from "../../platform/ids.ts";
import { allOf, anyRow } from "../../platform/sql.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import type { EventContext } from "../context.ts";
import { found, parseInput, Refusal } from "../refusals.ts";
import { type Attendee, selectAttendees, viewAttendee } from "./attendees.ts";
import {
  type CheckpointFields,
  checkpointKey,
  checkpointMustExist,
  theCheckpoint,
} from "./checkpoints.ts";
import { cluesOf, type Identity, identified } from "./identity.ts";
import {
  type Entry,
  passTheDoor,
  scansWithNonces,
  storeScans,
  type Verdict,
  verdictsOn,
} from "./judge.ts";
import { refusalFor } from "./problems.ts";
import { checkpoints, type Scan, scans } from "./tables.ts";

export interface ScanRequest {
  person: Identity;
  /** With none, each call is a new scan. */
  nonce?: string | undefined;
}

export interface ScanResult {
  scan: Scan;
  /** The person had passed here before this scan. */
  repeat: boolean;
  attendee: Attendee;
}

function entryFor(ctx: EventContext, { person, nonce }: ScanRequest, checkpoint?: string): Entry {
  return {
    ...cluesOf(ctx, person),
    nonce: nonce ?? newId(ctx.now),
    scannedAt: ctx.now,
    checkpoint,
  };
}

interface Writes {
  /** Comes before the entry is judged. */
  prepare?: Step;
  store: Step;
}

/** Runs the writes, then gives the scan that holds the nonce, or refuses with why there is none. */
async function settle(
  ctx: EventContext,
  { person, entry, pastLimit }: Pick<CheckpointScan, "person" | "pastLimit"> & { entry: Entry },
  { prepare, store }: Writes,
): Promise<ScanResult> {
  const { db, event } = ctx;
  const [, [verdict], , [scan], [row], [place]] = await db.batch([
    prepare,
    rows<Verdict>(verdictsOn(ctx, [entry], { pastLimit })),
    store,
    db
      .select()
      .from(scans)
      .where(scansWithNonces(event, [entry])),
    selectAttendees(ctx, identified(ctx, person)),
    db
      .select({ id: checkpoints.id })
      .from(checkpoints)
      .where(theCheckpoint(event, entry.checkpoint ?? "")),
  ]);
  const attendee = viewAttendee(ctx, row);
  if (!scan) throw refusalFor(found(verdict?.problem, "scan_not_found"));
  if (scan.registrationId !== attendee.id || scan.checkpointId !== (place?.id ?? null)) {
    throw new Refusal("nonce_reused");
  }
  return { scan, repeat: scan.count > 1, attendee };
}

/** A repeat succeeds, says that it is one, and leaves the first time standing. */
export function checkIn(ctx: EventContext, request: ScanRequest): Promise<ScanResult> {
  authorize(ctx, all("door:scan"));
  const entry = entryFor(ctx, request);
  return settle(ctx, { ...request, entry }, { store: passTheDoor(ctx, entry) });
}

export interface CheckpointScan extends ScanRequest {
  /** Lets the person pass even if they have reached the checkpoint's limit. */
  pastLimit?: boolean | undefined;
  /** Makes the checkpoint, with these rules, if the event has none with that key. */
  firstUse?: Partial<Omit<CheckpointFields, "key">> | undefined;
}

export function scanAtCheckpoint(
  ctx: EventContext,
  checkpoint: string,
  { firstUse, ...request }: CheckpointScan,
): Promise<ScanResult> {
  authorize(ctx, all("door:scan"));
  const entry = entryFor(ctx, request, checkpoint);
  const store = storeScans(ctx, verdictsOn(ctx, [entry], request), "passing");
  const writes = firstUse
    ? makingCheckpoint(ctx, checkpoint, firstUse, store)
    : { prepare: checkpointMustExist(ctx.event, checkpoint), store };
  return settle(ctx, { ...request, entry }, writes);
}

/** The new checkpoint stays only if `store` put a scan there: a refusal changes nothing. */
export function makingCheckpoint(
  ctx: EventContext,
  key: string,
  rules: CheckpointScan["firstUse"],
  store: Step,
): Writes {
  parseInput(z.object({ checkpoint: checkpointKey }), { checkpoint: key });
  const { db, event, now } = ctx;
  const id = newId(now);
  const isUnused = not(anyRow(scans, eq(scans.checkpointId, id)));
  return {
    prepare: db
      .insert(checkpoints)
      .values({ name: key, ...rules, id, key, eventId: event.id, createdAt: now })
      .onConflictDoNothing(),
    store: [store, db.delete(checkpoints).where(allOf(eq(checkpoints.id, id), isUnused))],
  };
}

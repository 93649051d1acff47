import { eq, isNotNull, not, type SQL } from "drizzle-orm";
import { z } from "zod";
import { guard, rows, type Step } from "../../platform/batch.ts";
import { newId } from "../../platform/ids.ts";
import { allOf, anyRow } from "../../platform/sql.ts";
import { authorize } from "../access/authorize.ts";
import { all } from "../access/grants.ts";
import { canAnswer } from "../admissions/rsvp.ts";
import { freeExpiredSeats, hasOpenOffer, settleSeats } from "../admissions/seats.ts";
import type { EventContext } from "../context.ts";
import { found, parseInput, Refusal } from "../refusals.ts";
import { changeRegistrations } from "../registrations/change.ts";
import { registrations } from "../registrations/tables.ts";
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

export interface CheckIn extends ScanRequest {
  /** Turning up counts as a yes to an offer that is still open. */
  answersOffer?: boolean | undefined;
  refuseRepeat?: boolean | undefined;
}

function sayYes(ctx: EventContext, isThem: SQL): Step {
  const { steps, touched } = changeRegistrations(ctx, {
    action: "answered",
    scope: isThem,
    when: allOf(canAnswer, hasOpenOffer(ctx)),
    set: { rsvp: "yes", rsvpAt: ctx.now, unreleasedDeadlineAt: null },
  });
  return [freeExpiredSeats(ctx), steps, settleSeats(ctx, touched)];
}

/** A repeat succeeds, says that it is one, and leaves the first time standing. */
export function checkIn(ctx: EventContext, request: CheckIn): Promise<ScanResult> {
  authorize(ctx, all("door:scan"));
  const entry = entryFor(ctx, request);
  // A nonce that is already stored is a replay or a mistake, and neither may refuse or change anything.
  const isNew = not(anyRow(scans, scansWithNonces(ctx.event, [entry])));
  const isThem = (): SQL => allOf(identified(ctx, request.person), isNew);
  const prepare = [
    request.refuseRepeat &&
      guard(
        not(anyRow(registrations, isThem(), isNotNull(registrations.checkedInAt))),
        new Refusal("already_checked_in"),
      ),
    request.answersOffer && sayYes(ctx, isThem()),
  ];
  return settle(ctx, { ...request, entry }, { prepare, store: passTheDoor(ctx, entry) });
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

import { eq, getTableColumns, isNotNull, isNull, not, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { guard, guardWithValue, type Step } from "../../../platform/batch.ts";
import { newId } from "../../../platform/ids.ts";
import { selection } from "../../../platform/selection.ts";
import { allOf, anyRow } from "../../../platform/sql.ts";
import type { EventContext } from "../../kernel/context.ts";
import { parseInput } from "../../kernel/refusals.ts";
import { authorize } from "../../kernel/rights/authorize.ts";
import { all } from "../../kernel/rights/grants.ts";
import { changeRegistrationsStep } from "../../model/registrations/change.ts";
import { changeSeatsStep } from "../../model/registrations/seat-changes.ts";
import { hasOpenOffer } from "../../model/registrations/seats.ts";
import { seatSettings } from "../../model/registrations/settings.ts";
import { registrations } from "../../model/registrations/tables.ts";
import { canAnswer } from "../admissions/rsvp.ts";
import { type Attendee, selectAttendees, viewAttendee } from "./attendees.ts";
import {
  type CheckpointFields,
  checkpointKey,
  checkpointMustExistStep,
  theCheckpoint,
} from "./checkpoints.ts";
import { cluesOf, type Identity, identified } from "./identity.ts";
import { PROBLEMS, refusalFor } from "./problems.ts";
import { doorRefusals } from "./refusals.ts";
import { checkpoints, type Scan, scans } from "./tables.ts";
import {
  checkInScannedStep,
  type NewScan,
  scansWithNonces,
  storeScansStep,
  verdictsOn,
} from "./verdicts.ts";

interface ScanRequest {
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

function newScanFor(
  ctx: EventContext,
  { person, nonce }: ScanRequest,
  checkpoint?: string,
): NewScan {
  return {
    ...cluesOf(ctx, person),
    nonce: nonce ?? newId(ctx.now),
    scannedAt: ctx.now,
    checkpoint,
  };
}

const PROBLEM_LIST = JSON.stringify(PROBLEMS);

const selectScans = selection(getTableColumns(scans));

interface ScanAttempt extends Pick<CheckpointScan, "person" | "pastLimit"> {
  newScan: NewScan;
  /** Runs before the scan is checked. */
  before?: Step;
  /** Comes once it has passed. */
  after?: Step;
}

/** Gives the scan that holds the entry's nonce, new or not, or refuses with why there is none. */
async function record(ctx: EventContext, attempt: ScanAttempt): Promise<ScanResult> {
  const { db, event, now } = ctx;
  const { person, newScan, pastLimit, before, after } = attempt;
  const theScan = scansWithNonces(event, [newScan]);
  // Storing the verdict and rolling it back saves checking the scan twice.
  const problem = sql`(select problem.key from ${scans}, json_each(${PROBLEM_LIST}) as problem
    where ${theScan} and ${scans.receivedAt} = ${now} and problem.value = ${scans.flag})`;
  const atThisPlace = newScan.checkpoint
    ? sql`${scans.checkpointId} is (select ${checkpoints.id} from ${checkpoints}
        where ${theCheckpoint(event, newScan.checkpoint)})`
    : isNull(scans.checkpointId);
  const [, [scan], [row]] = await db.batch([
    [
      before,
      storeScansStep(ctx, verdictsOn(ctx, [newScan], { pastLimit }), "all"),
      guardWithValue(problem, (index) => refusalFor(PROBLEMS[index] ?? "unknownPerson")),
      after,
    ],
    selectScans(db, sql`from ${scans} where ${theScan} and ${atThisPlace}`),
    selectAttendees(ctx, identified(ctx, person)),
  ]);
  const attendee = viewAttendee(ctx, row);
  if (scan?.registrationId !== attendee.id) throw doorRefusals.nonce_reused();
  return { scan, repeat: scan.count > 1, attendee };
}

export interface CheckIn extends ScanRequest {
  /** Turning up counts as a yes to an offer that is still open. */
  answersOffer?: boolean | undefined;
  refuseRepeat?: boolean | undefined;
}

function sayYesStep(ctx: EventContext, isThem: SQL): Step {
  const atTheDoor: EventContext = { ...ctx, spendsNoBudget: true };
  const change = changeRegistrationsStep(atTheDoor, {
    action: "answered",
    scope: isThem,
    when: allOf(canAnswer, hasOpenOffer(ctx)),
    set: { rsvp: "yes", rsvpAt: ctx.now, unreleasedDeadlineAt: null },
  });
  // Where seats go at acceptance, an open offer holds one already.
  if (seatSettings.of(ctx.event).seatTakenOn === "acceptance") return change;
  return changeSeatsStep(ctx, { one: change.touched, only: "takes" }, change);
}

/** A repeat succeeds, says that it is one, and leaves the first time standing. */
export function checkIn(ctx: EventContext, request: CheckIn): Promise<ScanResult> {
  authorize(ctx, all("door:scan"));
  const newScan = newScanFor(ctx, request);
  // A nonce that is already stored is a replay or a mistake, and neither may refuse or change anything.
  const isNew = not(anyRow(scans, scansWithNonces(ctx.event, [newScan])));
  const isThem = (): SQL => allOf(identified(ctx, request.person), isNew);
  const before = [
    request.refuseRepeat &&
      guard(
        not(anyRow(registrations, isThem(), isNotNull(registrations.checkedInAt))),
        doorRefusals.already_checked_in(),
      ),
    request.answersOffer && sayYesStep(ctx, isThem()),
  ];
  return record(ctx, { ...request, newScan, before, after: checkInScannedStep(ctx, [newScan]) });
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
  const newScan = newScanFor(ctx, request, checkpoint);
  const [before, after] = firstUse
    ? planCheckpoint(ctx, checkpoint, firstUse)
    : [checkpointMustExistStep(ctx.event, checkpoint)];
  return record(ctx, { ...request, newScan, before, after });
}

/** The steps to put around storing scans. The new checkpoint stays only if one was stored there. */
export function planCheckpoint(
  ctx: EventContext,
  key: string,
  rules: CheckpointScan["firstUse"],
): [before: Step, after: Step] {
  parseInput(z.object({ checkpoint: checkpointKey }), { checkpoint: key });
  const { db, event, now } = ctx;
  const id = newId(now);
  const isUnused = not(anyRow(scans, eq(scans.checkpointId, id)));
  return [
    db
      .insert(checkpoints)
      .values({ name: key, ...rules, id, key, eventId: event.id, createdAt: now })
      .onConflictDoNothing(),
    db.delete(checkpoints).where(allOf(eq(checkpoints.id, id), isUnused)),
  ];
}

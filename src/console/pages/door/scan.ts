import { ApiError, api, isUnreachable, messageOf, orNull, type Schemas } from "../../data/api.ts";
import type { Desk } from "./desk.ts";
import {
  type Attendee,
  afterScan,
  findPerson,
  hasPassed,
  looksLikeTicket,
  PROBLEMS,
  problemAt,
} from "./roster.ts";

/** After this wait, the device's roster decides. The nonce stops a scan from counting twice. */
const PATIENCE_MS = 5000;

export interface Attempt {
  person: Schemas.PersonReference;
  /** With none, the scan is a check-in. */
  checkpoint?: Schemas.Checkpoint | undefined;
  /** Shows who it is and records nothing. */
  onlyLook?: boolean;
  /** Online, allows a repeat scan. Offline, keeps a scan even though the roster refuses it. */
  insist?: boolean;
}

export interface Outcome {
  attempt: Attempt;
  verdict: "passed" | "repeat" | "refused" | "shown" | "failed";
  attendee?: Attendee | undefined;
  reason?: string;
  /** The server's code for a refusal. */
  code?: string;
  /** The scan's id on the server, or its nonce while it waits on the device. */
  scanId?: string;
  isOffline?: boolean;
}

async function askServer(desk: Desk, attempt: Attempt, nonce: string): Promise<Outcome> {
  const { person, checkpoint, onlyLook, insist } = attempt;
  const call = { ...desk.at, signal: AbortSignal.timeout(PATIENCE_MS) };
  const lookUp = (): Promise<Attendee> => api.lookUpAttendee({ ...call, body: { person } });
  try {
    if (onlyLook) return { attempt, verdict: "shown", attendee: await lookUp() };
    const { scan, repeat, attendee } = await (checkpoint
      ? api.scanAtCheckpoint({
          ...call,
          checkpoint: checkpoint.id,
          body: { person, nonce, pastLimit: insist },
        })
      : api.checkIn({ ...call, body: { person, nonce } }));
    const verdict = repeat && !checkpoint ? "repeat" : "passed";
    return { attempt, verdict, attendee, scanId: scan.id };
  } catch (error) {
    if (isUnreachable(error) || !(error instanceof ApiError)) throw error;
    // The volunteer's own session or role says nothing about the person at the door.
    if ([401, 403].includes(error.status)) throw error;
    const isKnown = ["not_admissible", "not_checked_in", "scan_limit_reached"].includes(error.code);
    const attendee = isKnown ? await orNull(lookUp(), "registration_not_found") : null;
    const [reason, code] = [messageOf(error), error.code];
    return { attempt, verdict: "refused", reason, code, attendee: attendee ?? undefined };
  }
}

/** A volunteer's roster lacks whoever has not been offered a place, though they too have a ticket. */
function whyNotUnlisted({ person, checkpoint, onlyLook }: Attempt): string | undefined {
  if (!looksLikeTicket(person.scanned ?? "")) return "Nobody on this device's roster matches.";
  const isForAnyone = checkpoint && !checkpoint.needsAdmission && !checkpoint.needsCheckIn;
  if (isForAnyone && !onlyLook) return undefined;
  return "This ticket is not among those with a place on this device's roster. Fetch an organiser.";
}

async function askRoster(desk: Desk, attempt: Attempt, nonce: string): Promise<Outcome> {
  const { person, checkpoint, onlyLook, insist } = attempt;
  const known = await findPerson(desk.people, person);
  const seen = { attempt, attendee: known, isOffline: true };
  if (known && onlyLook) return { ...seen, verdict: "shown" };
  const problem = known && problemAt(known, checkpoint);
  const reason = known ? problem && PROBLEMS[problem] : whyNotUnlisted(attempt);
  if (reason && !insist) return { ...seen, verdict: "refused", reason };
  if (known && !checkpoint && hasPassed(known)) return { ...seen, verdict: "repeat" };

  const scannedAt = new Date().toISOString();
  const attendee = known && afterScan(known, scannedAt, checkpoint);
  await desk.keep(attendee, { person, nonce, scannedAt, checkpoint: checkpoint?.id });
  return { ...seen, attendee, verdict: "passed", scanId: nonce };
}

/** The server decides while it can be reached, and the roster while it cannot. */
export async function scan(desk: Desk, attempt: Attempt): Promise<Outcome> {
  const nonce = crypto.randomUUID();
  // A check-in may still be waiting on this device, and the server would refuse a meal without it.
  if (desk.isOnline && desk.waiting.length > desk.refused.length) await desk.sync();
  if (!desk.isOnline) return askRoster(desk, attempt, nonce);
  try {
    const outcome = await askServer(desk, attempt, nonce);
    // The server has recorded the scan, even if this device has no room to store it.
    await desk.keep(outcome.attendee).catch(console.warn);
    return outcome;
  } catch (error) {
    if (!isUnreachable(error)) throw error;
    desk.setOnline(false);
    return askRoster(desk, attempt, nonce);
  }
}

// The door's rules as far as a device can apply them. The server checks each scan again on upload.
import { holdsWords, searchedWords, textOfPerson } from "../../../shared/matching.ts";
import type { Schemas } from "../../data/api.ts";
import { REASONS } from "./reasons.generated.ts";

export type Attendee = Schemas.Attendee;
export type Person = Schemas.RosterEntry;
export type Problem = NonNullable<Schemas.Scan["flag"]>;

/** Why someone may not pass, in the words that the server would use. */
export const PROBLEMS: Readonly<Record<Problem, string>> = REASONS;

export function nameOf({ answers, email }: Attendee): string {
  return [answers.firstName, answers.lastName].filter(Boolean).join(" ") || email;
}

export const looksLikeTicket = (text: string): boolean => /^\s*\{/.test(text);

async function digestOfTicket(text: string): Promise<string | undefined> {
  const signature = /"signature"\s*:\s*"([^"]+)"/.exec(text)?.[1];
  if (!signature) return undefined;
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(signature));
  return [...new Uint8Array(digest)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

export async function findPerson(
  people: readonly Person[],
  { registrationId, scanned = "" }: Schemas.PersonReference,
): Promise<Person | undefined> {
  const digest = await digestOfTicket(scanned);
  return people.find(
    ({ id, ticketDigest, codes }) =>
      id === registrationId || ticketDigest === digest || codes.includes(scanned),
  );
}

/** Made once for each person, since a search runs at every key over the whole roster. */
const searchedTexts = new WeakMap<Person, string>();

function searchedText(person: Person): string {
  const answer = (key: string): string => String(person.answers[key] ?? "");
  const names = { firstName: answer("firstName"), lastName: answer("lastName") };
  const text =
    searchedTexts.get(person) ??
    textOfPerson({ ...names, email: person.email, phone: answer("phone") });
  searchedTexts.set(person, text);
  return text;
}

export function searchPeople(people: readonly Person[], search: string): Person[] {
  const words = searchedWords(search);
  return people.filter((person) => holdsWords(searchedText(person), words));
}

/** With no checkpoint, the scan is a check-in. */
export function problemAt(person: Attendee, checkpoint?: Schemas.Checkpoint): Problem | undefined {
  // Every status that does not admit someone is also the code of a problem.
  if (!person.admissible && (checkpoint?.needsAdmission ?? true)) return person.status as Problem;
  if (!checkpoint) return undefined;
  const times = person.scanCounts[checkpoint.key] ?? 0;
  if (times >= (checkpoint.limitPerPerson ?? Infinity)) return "limitReached";
  return checkpoint.needsCheckIn && !person.checkedInAt ? "notCheckedIn" : undefined;
}

export function hasPassed(person: Attendee, checkpoint?: Schemas.Checkpoint): boolean {
  return checkpoint ? Boolean(person.scanCounts[checkpoint.key]) : person.checkedInAt !== null;
}

export function afterScan(person: Person, at: string, checkpoint?: Schemas.Checkpoint): Person {
  if (checkpoint) {
    const times = (person.scanCounts[checkpoint.key] ?? 0) + 1;
    return { ...person, scanCounts: { ...person.scanCounts, [checkpoint.key]: times } };
  }
  if (!person.admissible) return person;
  return { ...person, status: "checkedIn", checkedInAt: person.checkedInAt ?? at };
}

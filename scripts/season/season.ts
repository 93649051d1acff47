import { Failure } from "../../src/cli/failure.ts";
import { progress } from "../../src/cli/progress.ts";
import type { Answers } from "../../src/core/model/forms/definition.ts";
import { mapConcurrently } from "../../src/platform/concurrency.ts";
import type { Client, Schemas } from "../../src/sdk/index.ts";

export type Status = Schemas.Registration["status"];

/** An applicant, with what the script's own books say of them. */
export interface Person {
  number: number;
  email: string;
  api: Client;
  answers: Answers;
  registrationId: string;
  status: Status;
  teamId: string | null;
  /** The sum of their marks. */
  points: number;
}

/** What the phases share. Each adds to the books as it goes. */
export interface Season {
  url: string;
  event: string;
  applicants: number;
  seats: number;
  waitlistSize: number;
  schools: readonly string[];
  staff: Record<"admin" | "organizer" | "volunteer", Client>;
  people: Person[];
  /** The best ranked first. */
  waitlist: Person[];
}

export type Phase = (season: Season) => Promise<void>;

export const whoAre = ({ people }: Season, ...statuses: Status[]): Person[] =>
  people.filter(({ status }) => statuses.includes(status));

/** Does `work` for each item, a few at a time, and shows how far it is. */
export function forEach<Item, Result>(
  label: string,
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const advance = progress(label, items.length);
  return mapConcurrently(items, async (item) => {
    const result = await work(item);
    advance();
    return result;
  });
}

export function check(holds: unknown, complaint: string): asserts holds {
  if (!holds) throw new Failure(`Mismatch: ${complaint}`);
}

const POLL_MS = 250;
/** Long enough for cron to sweep up a job whose wake-up was lost. */
const PATIENCE_MS = 180_000;

/** Waits for what the queue does in the background. */
export async function eventually<Found>(
  what: string,
  look: () => Promise<Found | undefined | false>,
): Promise<Found> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; ) {
    const found = await look();
    if (found) return found;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  throw new Failure(`Gave up waiting for ${what}.`);
}

// What the scanner keeps on the device, in IndexedDB. Every key starts with the event's id.
import type { Input, Schemas } from "./api.ts";
import { forgetting } from "./device.ts";

export type WaitingScan = Input<"uploadScans">["body"]["scans"][number];

export interface DoorPlan {
  checkpoints: Schemas.Checkpoint[];
  /** The labels of the answers that the door may read, by key. */
  labels: Record<string, string>;
  /** The questions whose choices have labels. A plan that 0.1.0 stored has none. */
  reworded?: { key: string; choiceLabels: Record<string, string> }[];
  savedAt: string;
}

interface Shelves {
  people: Schemas.RosterEntry;
  plans: DoorPlan;
  waiting: WaitingScan;
}

type Shelf = keyof Shelves;

const DATABASE = "hackdesk-door";
const SHELVES: Shelf[] = ["people", "plans", "waiting"];

export const keysOf = (eventId: string): IDBKeyRange => IDBKeyRange.bound([eventId], [eventId, []]);

/** One transaction. It closes its connection, because an open one would block signing out. */
export function transact<Value>(
  work: (shelf: (name: Shelf) => IDBObjectStore) => Value,
): Promise<Value> {
  return new Promise((resolve, reject) => {
    forgetting.signal.throwIfAborted();
    const opening = indexedDB.open(DATABASE);
    opening.onupgradeneeded = () => SHELVES.map((name) => opening.result.createObjectStore(name));
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(SHELVES, "readwrite");
      const value = work((name) => transaction.objectStore(name));
      transaction.oncomplete = () => resolve(value);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

export async function readShelf<Name extends Shelf>(
  name: Name,
  eventId: string,
): Promise<Shelves[Name][]> {
  return (await transact((shelf) => shelf(name).getAll(keysOf(eventId)))).result;
}

async function isInUse(): Promise<boolean> {
  return (await indexedDB.databases()).some(({ name }) => name === DATABASE);
}

/** Covers every event. */
export async function countWaitingScans(): Promise<number> {
  return (await isInUse()) ? (await transact((shelf) => shelf("waiting").count())).result : 0;
}

/** For a session that ended elsewhere. Waiting scans stay, for whoever signs in next to upload. */
export async function forgetRosters(): Promise<void> {
  if (await isInUse()) await transact((shelf) => [shelf("people").clear(), shelf("plans").clear()]);
}

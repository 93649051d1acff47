import { ApiError, api, everyItem, isUnreachable, messageOf } from "../../data/api.ts";
import {
  type DoorPlan,
  keysOf,
  readShelf,
  transact,
  type WaitingScan,
} from "../../data/door-store.ts";
import type { Attendee, Person } from "./roster.ts";

const ROSTER_LIFETIME_MS = 10 * 60_000;
const BULK_PATIENCE_MS = 30_000;
const PAGE_SIZE = 500;

/** One device's copy of the roster and its waiting scans, kept in step with the server. */
export class Desk {
  people: Person[] = [];
  plan: DoorPlan | undefined;
  waiting: WaitingScan[] = [];
  isOnline = navigator.onLine;
  /** Why the last exchange with the server failed, if the cause was not the network. */
  trouble: string | undefined;
  /** Scans that the server will never take, such as those of a deleted checkpoint. */
  refused: WaitingScan[] = [];
  /** How many of the scans that this page uploaded were flagged. */
  flagged = 0;

  readonly at: { event: string };
  readonly #eventId: string;
  readonly #changed: () => void;
  #syncing: Promise<void> | undefined;
  #mustDownload = true;
  /** People scanned during a roster's download. The download may not include those scans. */
  readonly #touched = new Map<string, Person>();

  constructor({ id, slug }: { id: string; slug: string }, changed: () => void) {
    this.at = { event: slug };
    this.#eventId = id;
    this.#changed = changed;
  }

  async open(): Promise<Desk> {
    const event = this.#eventId;
    this.people = await readShelf("people", event);
    this.waiting = await readShelf("waiting", event);
    [this.plan] = await readShelf("plans", event);
    return this;
  }

  setOnline(isOnline: boolean): void {
    this.isOnline = isOnline;
    this.#changed();
  }

  dropRoster(): void {
    this.people = [];
    this.plan = undefined;
    this.#changed();
  }

  /** Stores a person's latest state and a scan to upload, in one transaction. */
  async keep(attendee: Attendee | undefined, scan?: WaitingScan): Promise<void> {
    const event = this.#eventId;
    const known = this.people.find(({ id }) => id === attendee?.id);
    const person = attendee && { ticketDigest: known?.ticketDigest ?? "", ...attendee };
    await transact((shelf) => {
      if (person) shelf("people").put(person, [event, person.id]);
      if (scan) shelf("waiting").put(scan, [event, scan.nonce]);
    });
    if (scan) this.waiting = [...this.waiting, scan];
    if (person) {
      this.people = [...this.people.filter(({ id }) => id !== person.id), person];
      this.#touched.set(person.id, person);
    }
    this.#changed();
  }

  async discard(scans: readonly WaitingScan[]): Promise<void> {
    const nonces = new Set(scans.map(({ nonce }) => nonce));
    await transact((shelf) => {
      for (const nonce of nonces) shelf("waiting").delete([this.#eventId, nonce]);
    });
    this.waiting = this.waiting.filter(({ nonce }) => !nonces.has(nonce));
    this.refused = this.refused.filter(({ nonce }) => !nonces.has(nonce));
    this.#changed();
  }

  /** Uploads waiting scans, and fetches the roster if it is old or `forceDownload` is set. */
  sync({ forceDownload = false } = {}): Promise<void> {
    this.#mustDownload ||= forceDownload;
    this.#syncing ??= this.#exchange().finally(() => {
      this.#syncing = undefined;
      this.#changed();
    });
    return this.#syncing;
  }

  async #exchange(): Promise<void> {
    try {
      await this.upload();
      const age = Date.now() - Date.parse(this.plan?.savedAt ?? "");
      if (this.#mustDownload || !this.isOnline || !(age < ROSTER_LIFETIME_MS)) {
        await this.#download();
      }
      this.trouble = undefined;
    } catch (error) {
      this.isOnline = !isUnreachable(error);
      this.trouble = this.isOnline ? messageOf(error) : undefined;
      if (error instanceof ApiError && [401, 403].includes(error.status)) await this.#store([]);
    }
  }

  /** Uploads check-ins first, then each checkpoint apart, so a deleted one blocks no other. */
  async upload(): Promise<void> {
    const due = this.waiting.filter((scan) => !this.refused.includes(scan));
    for (const place of new Set([undefined, ...due.map(({ checkpoint }) => checkpoint)])) {
      const there = due.filter(({ checkpoint }) => checkpoint === place);
      there.sort((a, b) => a.scannedAt.localeCompare(b.scannedAt));
      while (there.length > 0) await this.#send(there.splice(0, PAGE_SIZE));
    }
  }

  async #send(scans: WaitingScan[]): Promise<void> {
    try {
      const signal = AbortSignal.timeout(BULK_PATIENCE_MS);
      const { items } = await api.uploadScans({ ...this.at, body: { scans }, signal });
      const stillWaiting = new Set(this.waiting.map(({ nonce }) => nonce));
      this.flagged += items.filter(({ flag, nonce }) => flag && stillWaiting.has(nonce)).length;
      await this.discard(scans);
    } catch (error) {
      const isHopeless =
        error instanceof ApiError && error.errors.some(({ field }) => field.startsWith("scans."));
      if (!isHopeless) throw error;
      this.refused = [...new Set([...this.refused, ...scans])];
    }
  }

  async #download(): Promise<void> {
    const call = () => ({ ...this.at, signal: AbortSignal.timeout(BULK_PATIENCE_MS) });
    const [checkpoints, forms] = await Promise.all([
      api.listCheckpoints(call()),
      api.listForms(call()),
    ]);
    this.setOnline(true);
    this.#touched.clear();
    await this.upload();

    const people: Person[] = [];
    const pages = everyItem((cursor) =>
      api.getRoster({ ...call(), query: { cursor, limit: PAGE_SIZE } }),
    );
    for await (const person of pages) people.push(person);
    const questions = forms.items.flatMap((form) => form.questions).reverse();
    await this.#store(
      people.map((person) => ({
        ...(this.#touched.get(person.id) ?? person),
        ticketDigest: person.ticketDigest,
      })),
      {
        checkpoints: checkpoints.items,
        labels: Object.fromEntries(questions.map(({ key, label }) => [key, label])),
        reworded: questions.flatMap(({ key, choiceLabels }) =>
          choiceLabels ? { key, choiceLabels } : [],
        ),
        savedAt: new Date().toISOString(),
      },
    );
    this.#mustDownload = false;
  }

  async #store(people: Person[], plan?: DoorPlan): Promise<void> {
    const event = this.#eventId;
    await transact((shelf) => {
      shelf("people").delete(keysOf(event));
      for (const person of people) shelf("people").put(person, [event, person.id]);
      if (plan) shelf("plans").put(plan, [event]);
      else shelf("plans").delete([event]);
    });
    this.people = people;
    this.plan = plan;
  }
}

import { chance } from "../../src/local/demo/people.ts";
import { ApiError } from "../../src/sdk/index.ts";
import { CutOff } from "./victim.ts";

/** A query that counts the rows that a write must have left. The count must be exactly one. */
export type Proof = readonly [query: string, ...params: (string | number)[]];

export interface Write<Reply> {
  kind: string;
  send(): Promise<Reply>;
  proofs: readonly Proof[];
  /** The refusal that tells a client that its earlier try went through. */
  repeat?: string;
}

/** A client has gone no further: it was refused, or it gave up after a crash. */
export class Stopped extends Error {}

/** What a rule of the event, or a dead request's hold on its key, may rightly answer. */
const FAIR_REFUSALS = ["no_seat", "team_full", "request_in_progress"];

/** What the clients were told, kept outside the server. */
export class Ledger {
  readonly acknowledged: Write<unknown>[] = [];
  /** Nobody knows whether these took effect. */
  readonly abandoned: Write<unknown>[] = [];
  readonly wrongReplies: string[] = [];
  readonly counts = { cutOff: 0, foundDone: 0, refused: 0 };
  readonly seed: number;

  constructor(seed: number) {
    this.seed = seed;
  }

  /** From 0 to 1, and the same in every run with this seed. */
  chance(number: number, topic: string): number {
    return chance(number, `${this.seed} ${topic}`);
  }

  /**
   * Sends a write until it is answered. Half of the clients give up when cut off, because a retry
   * would mend whatever the crash had left half done. Gives nothing if it was found done.
   */
  async write<Reply>(
    person: number,
    write: Write<Reply>,
    isRetry = false,
  ): Promise<Reply | undefined> {
    let reply: Reply | undefined;
    try {
      reply = await write.send();
    } catch (error) {
      if (error instanceof CutOff) {
        this.counts.cutOff++;
        if (this.chance(person, "persists") < 0.5) return this.write(person, write, true);
        this.abandoned.push(write);
        throw new Stopped();
      }
      if (!(error instanceof ApiError)) throw error;
      if (!isRetry || error.code !== write.repeat) throw this.#refused(write.kind, error);
      this.counts.foundDone++;
    }
    this.acknowledged.push(write);
    return reply;
  }

  #refused(kind: string, { status, code, message }: ApiError): Stopped {
    if (FAIR_REFUSALS.includes(code)) this.counts.refused++;
    else this.wrongReplies.push(`${kind}: ${status} ${code}: ${message}`);
    return new Stopped();
  }
}

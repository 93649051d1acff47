import type { BINDINGS } from "./bindings.ts";
import { rootError } from "./errors.ts";

type Binding = (typeof BINDINGS)[number];

/** A binding failed through no mistake of ours. If the call was a write, it may have taken effect. */
export class Outage extends Error {
  readonly binding: Binding;
  /** It is known to pass in a moment. Any other outage is only made worse by trying again at once. */
  readonly isBrief: boolean;

  constructor(binding: Binding, cause: Error, isBrief: boolean) {
    super(`${binding}: ${cause.message}`, { cause });
    this.name = "Outage";
    this.binding = binding;
    this.isBrief = isBrief;
  }
}

/** The D1 errors that Cloudflare says to retry. A time-out resets the object too, in other words. */
const BRIEF =
  /Network connection lost|storage caused object to be reset|reset because its code was updated|transient issue on remote node/;

/** Tested first, because what SQLite says of a statement may quote a user's text. */
const BAD_STATEMENT = /SQLITE_(?!BUSY|IOERR|NOMEM|FULL)|Wrong number of parameter bindings/;

/** A limit that our own code overstepped, or a call that KV found malformed. */
const BAD_CALL = /Too many (API requests|subrequests)|^KV \w+ failed: 4(?!29|08)/;

/** An `Outage` for what a binding threw. A mistake of ours comes back as it is. */
export function asOutage(binding: Binding, thrown: unknown): unknown {
  if (!(thrown instanceof Error)) return thrown;
  const { message } = thrown;
  if (BAD_STATEMENT.test(message) || BAD_CALL.test(message)) return thrown;
  if (BRIEF.test(message)) return new Outage(binding, thrown, true);
  // A malformed argument or value is a subclass, such as TypeError. D1 gives it another prefix.
  const isTheirs = binding === "DB" ? message.startsWith("D1_ERROR") : thrown.name === "Error";
  return isTheirs ? new Outage(binding, thrown, false) : thrown;
}

export function outageIn(thrown: unknown): Outage | undefined {
  const error = rootError(thrown);
  return error instanceof Outage ? error : undefined;
}

/** The longest pause before each further try. It is drawn at random, so requests do not return as one. */
const PAUSES_MS = [50, 200];

/** What to do when `work` has thrown: tries it again after a brief outage, or else throws. */
export async function retryAfter<Result>(
  thrown: unknown,
  work: () => PromiseLike<Result>,
  [pause, ...later]: readonly number[] = PAUSES_MS,
): Promise<Result> {
  if (pause === undefined || !outageIn(thrown)?.isBrief) throw thrown;
  await new Promise((resolve) => setTimeout(resolve, Math.random() * pause));
  return work().then(undefined, (error: unknown) => retryAfter(error, work, later));
}

/** Runs a write that leaves the same state however often it commits, and retries it as a read is. */
export async function repeatable<Result>(write: () => PromiseLike<Result>): Promise<Result> {
  return write().then(undefined, (error: unknown) => retryAfter(error, write));
}

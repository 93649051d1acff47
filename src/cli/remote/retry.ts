import { setTimeout as sleep } from "node:timers/promises";
import { SECOND } from "../../platform/time.ts";
import { Failure } from "../failure.ts";

/** A failure that may be gone on the next try. If the call was a write, it may have taken effect. */
export class PassingFailure extends Failure {}

const PAUSES_MS = [0.1, 0.5, 2, 4, 8, 15, 30, 30].map((seconds) => seconds * SECOND);

/** Tries `work` for about a minute and a half. It must be harmless to run twice. */
export async function retrying<Result>(work: () => Promise<Result>): Promise<Result> {
  for (const pause of PAUSES_MS) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof PassingFailure)) throw error;
      console.warn(`${error.message} Trying again...`);
      await sleep(pause);
    }
  }
  return work();
}

/** Waits for a `fetch`, or for its body. Node gives the reason for a failure as its cause. */
export async function overNetwork<Result>(pending: Promise<Result>): Promise<Result> {
  try {
    return await pending;
  } catch (error) {
    // A full disk is no fault of the network.
    if ((error as NodeJS.ErrnoException).syscall) throw error;
    const { message, cause } = error as Error;
    const reason = cause instanceof Error ? cause.message : message;
    throw new PassingFailure(`The connection to Cloudflare failed: ${reason}.`);
  }
}

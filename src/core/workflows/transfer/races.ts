import { Refusal } from "../../kernel/refusals.ts";

const MAX_ATTEMPTS = 6;

/**
 * Repeats a read and its write if somebody saved in between. Unlike `retryingRaces` it gives up on a
 * changed form, by which the whole file was read.
 */
export async function untilUnchanged<Result>(attempt: () => Promise<Result>): Promise<Result> {
  for (let attempts = 1; ; attempts++) {
    try {
      return await attempt();
    } catch (error) {
      const lostRace = error instanceof Refusal && error.code === "registration_changed";
      if (!lostRace || attempts === MAX_ATTEMPTS) throw error;
    }
  }
}

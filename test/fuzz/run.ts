import { createHash } from "node:crypto";
import fc from "fast-check";
import { env } from "../support/workerd.ts";

/** `npm test` runs the quick form. `npm run fuzz` sets these for the long one. */
export const SEED = Number(env.FUZZ_SEED);
export const ROUNDS = Number(env.FUZZ_ROUNDS);
export const IS_LONG = ROUNDS > 1;
export const ONLY = env.FUZZ_ONLY;

export const isChosen = (name) => ONLY.split("|").some((part) => name.includes(part));

/** A hang fails by running out of this. No test asserts a time. */
export const TIMEOUT = 240_000 + ROUNDS * 120_000;

export const replayCommand = (only) =>
  `FUZZ_SEED=${SEED} FUZZ_ROUNDS=${ROUNDS} FUZZ_ONLY='${only}' npm run fuzz`;

/** Choices that follow from the seed and the name alone, so that one route replays by itself. */
export function diceFor(name) {
  let throws = 0;
  const below = (bound) =>
    createHash("sha256").update(`${SEED} ${name} ${throws++}`).digest().readUInt32BE() % bound;
  return {
    below,
    chance: (percent) => below(100) < percent,
    pick: (list) => list[below(list.length)],
    sample: (arbitrary) => fc.sample(arbitrary, { seed: below(2 ** 31), numRuns: 1 })[0],
  };
}
